%% The case has become an if, on a condition that is bound first.
-module(stock).
-export([check/2]).

check(Total, Boxes) ->
    IsHeavy = Total div Boxes > 10,
    if
        IsHeavy -> heavy;
        true -> light
    end.
