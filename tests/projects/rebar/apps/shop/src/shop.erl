-module(shop).
-export([main/0, total/1, discount/0]).
-compile({parse_transform, money_stamp}).
-include("shop.hrl").
-include_lib("money/include/money.hrl").

main() -> {total([#item{price = 2}]), discount(), application:get_env(shop, currency)}.

total(Items) ->
    lists:foldl(fun(#item{qty = Qty, price = Price}, Sum) ->
                        Cost = Qty * Price,
                        Sum + taxed(money:cents(Cost))
                end, 0, Items).

taxed(Cents) -> Cents + Cents * ?TAX div ?CENTS.

-ifdef(CHEAP).
discount() -> 50.
-else.
discount() -> 0.
-endif.

-ifdef(TEST).
-include_lib("eunit/include/eunit.hrl").

taxed_test() -> ?assertEqual(120, taxed(100)).
-endif.
