%% The paper's first refactoring, before: a guard that measures the whole list.
%%
%%   framestep equiv before.erl after.erl    no difference found
%%   framestep equiv before.erl wrong.erl    different
-module(basket).
-export([describe/1]).

describe(Items) when length(Items) == 0 -> empty;
describe(_) -> filled.
