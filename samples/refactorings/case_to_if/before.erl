%% The paper's second refactoring, before: a case that only asks whether something is true.
%%
%%   framestep equiv before.erl after.erl    no difference found
%%   framestep equiv before.erl wrong.erl    different
-module(stock).
-export([check/2]).

check(Total, Boxes) ->
    case Total div Boxes > 10 of
        true -> heavy;
        _ -> light
    end.
