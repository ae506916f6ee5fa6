%% A bug three calls deep under lists:map/2.
%%
%% main/0 fails with badarith. Go to where the exception was raised, and read
%% the stack to see which item it was and how its price came to be no number.
-module(invoice).
-export([main/0, total/1]).

main() ->
    total([{apple, 3}, {pear, 2}, {plum, 12}]).

total(Items) ->
    lists:sum(lists:map(fun line/1, Items)).

line({Fruit, Count}) ->
    {Net, Tax} = with_tax(Fruit, Count),
    Net + Tax.

with_tax(Fruit, Count) ->
    Net = cost(price(Fruit), Count),
    {Net, Net div 5}.

cost(Price, Count) ->
    Price * Count.

price(apple) -> 40;
price(pear) -> 55;
price(_) -> unknown.
