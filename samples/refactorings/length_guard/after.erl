%% The guard has become the pattern [].
-module(basket).
-export([describe/1]).

describe([]) -> empty;
describe(_) -> filled.
