-module(money).
-export([cents/1]).
-include("money.hrl").

cents(Amount) -> Amount * ?CENTS.
