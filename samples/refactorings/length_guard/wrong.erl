%% The test has left the guard, and so the try that the compiler puts around a guard.
-module(basket).
-export([describe/1]).

describe(Items) ->
    case length(Items) == 0 of
        true -> empty;
        false -> filled
    end.
