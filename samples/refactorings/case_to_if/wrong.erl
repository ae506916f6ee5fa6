%% The condition has moved into a guard, where an exception only means false.
-module(stock).
-export([check/2]).

check(Total, Boxes) ->
    if
        Total div Boxes > 10 -> heavy;
        true -> light
    end.
