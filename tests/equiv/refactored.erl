%% Each function does what it does in `original`.
-module(refactored).
-export([sum/1, evens/1, birthday/1, discount/1, lookup/2, count_words/1, merge/2, header/1,
         hex/1, greet/1, trim/1, split/1, compose/2, twice_each/2, longest/1, insert/2, eval/1,
         grade/1, leap/1, safe_div/2, describe/1, log/1, unique/1, total/1, factorial/1,
         checksum/1, zip_with/3, days/2, route/2, clamp/3]).

-record(user, {name, age = 0, roles = []}).
-record(item, {price, quantity = 1}).

sum(List) -> sum(List, 0).

sum([], Acc) -> Acc;
sum([H | T], Acc) when is_integer(H) -> sum(T, Acc + H).

evens(List) -> lists:filter(fun(X) when X rem 2 =:= 0 -> true; (_) -> false end, proper(List)).

proper(List) when length(List) >= 0 -> List.

birthday(#user{age = Age} = User) -> User#user{age = Age + 1}.

discount(#user{age = Age, roles = Roles}) -> discount(lists:member(staff, Roles), Age).

discount(true, _) -> 30;
discount(_, Age) when Age >= 65 -> 20;
discount(_, _) -> 0.

lookup(Key, Map) -> maps:get(Key, Map, none).

count_words(Words) ->
    Count = fun(Word, Counts) -> maps:update_with(Word, fun(N) -> N + 1 end, 1, Counts) end,
    lists:foldl(Count, #{}, proper(Words)).

merge(#{} = Defaults, #{} = Options) -> maps:merge(Defaults, Options).

header(<<16#CA, 16#FE, Version, Length:16, Rest/binary>>)
  when Version > 1, byte_size(Rest) >= Length ->
    {ok, binary:part(Rest, 0, Length)};
header(_) -> error.

hex(Bits) when bit_size(Bits) rem 4 =:= 0 ->
    [lists:nth(N + 1, "0123456789abcdef") || <<N:4>> <= Bits].

greet(Name) -> lists:append(["Hello, ", proper(Name), "!"]).

trim([C | T]) when C =:= $\s; C =:= $\t -> trim(T);
trim([_ | _] = Text) -> Text;
trim([]) -> [].

split(Text) ->
    case lists:splitwith(fun(C) -> C =/= $, end, proper(Text)) of
        {Field, []} -> [Field];
        {Field, [_ | Rest]} -> [Field | split(Rest)]
    end.

compose(F, G) -> fun(X) -> F(G(X)) end.

twice_each(F, List) -> twice_each(compose(F, F), List, []).

twice_each(_, [], Acc) -> lists:reverse(Acc);
twice_each(F, [H | T], Acc) -> twice_each(F, T, [F(H) | Acc]).

longest([First | Rest]) ->
    Longer = fun(H, Best) when length(H) > length(Best) -> H; (_, Best) -> Best end,
    lists:foldl(Longer, First, proper(Rest)).

insert(X, leaf) -> {node, leaf, X, leaf};
insert(X, {node, L, V, R} = Tree) ->
    if
        X == V -> Tree;
        X > V -> setelement(4, Tree, insert(X, R));
        true -> setelement(2, Tree, insert(X, L))
    end.

eval({num, N}) -> N;
eval({neg, A}) -> -eval(A);
eval({Op, A, B}) when Op =:= add; Op =:= mul ->
    (maps:get(Op, #{add => fun erlang:'+'/2, mul => fun erlang:'*'/2}))(eval(A), eval(B)).

grade(Score) when Score < 75 -> c;
grade(Score) when Score < 90 -> b;
grade(_) -> a.

leap(Year) ->
    is_integer(Year) andalso Year rem 4 =:= 0 andalso (Year rem 100 =/= 0 orelse Year rem 400 =:= 0).

safe_div(A, B) ->
    try {ok, A / B} catch error:Reason -> {error, Reason} end.

describe(Term) -> "got " ++ lists:flatten(io_lib:format("~w", [Term])).

log([H | T]) -> io:put_chars([io_lib:format("~w", [H]), $\n]), log(T);
log([]) -> ok.

unique([]) -> [];
unique([H | T]) -> [H | unique([X || X <- proper(T), X =/= H])].

total(Items) ->
    Add = fun(#item{} = Item, Sum) -> Sum + Item#item.price * Item#item.quantity; (_, Sum) -> Sum end,
    lists:foldl(Add, 0, proper(Items)).

factorial(N) when is_integer(N), N >= 0 -> factorial(N, 1).

factorial(0, Acc) -> Acc;
factorial(N, Acc) -> factorial(N - 1, N * Acc).

checksum(<<>>) -> 0;
checksum(<<Byte, Rest/binary>>) -> (Byte + checksum(Rest)) band 255.

zip_with(F, As, Bs) -> lists:reverse(zip_with(F, As, Bs, [])).

zip_with(F, [A | As], [B | Bs], Acc) -> zip_with(F, As, Bs, [F(A, B) | Acc]);
zip_with(_, _, _, Acc) -> Acc.

days(Year, Month) ->
    February = case leap(Year) of true -> 29; false -> 28 end,
    maps:get(Month, #{2 => February, 4 => 30, 6 => 30, 9 => 30, 11 => 30}, 31).

route(Method, [<<"users">>, Id]) ->
    case Method of
        <<"GET">> -> {show, Id};
        <<"DELETE">> when Id =:= <<"admin">> -> forbidden;
        <<"DELETE">> -> {delete, Id};
        _ -> not_found
    end;
route(_, _) -> not_found.

clamp(X, Low, High) ->
    if
        Low > X -> Low;
        High < X -> High;
        true -> X
    end.
