%% Functions as a programmer first wrote them. `refactored` keeps what each does, and `broken`
%% changes each a little. The labels are model-labelled.
-module(original).
-export([sum/1, evens/1, birthday/1, discount/1, lookup/2, count_words/1, merge/2, header/1,
         hex/1, greet/1, trim/1, split/1, compose/2, twice_each/2, longest/1, insert/2, eval/1,
         grade/1, leap/1, safe_div/2, describe/1, log/1, unique/1, total/1, factorial/1,
         checksum/1, zip_with/3, days/2, route/2, clamp/3]).

-record(user, {name, age = 0, roles = []}).
-record(item, {price, quantity = 1}).

sum([]) -> 0;
sum([H | T]) when is_integer(H) -> H + sum(T).

evens([]) -> [];
evens([H | T]) when H rem 2 =:= 0 -> [H | evens(T)];
evens([_ | T]) -> evens(T).

birthday(#user{name = Name, age = Age, roles = Roles}) ->
    #user{name = Name, age = Age + 1, roles = Roles}.

discount(#user{age = Age, roles = Roles}) ->
    case lists:member(staff, Roles) of
        true -> 30;
        false ->
            case Age >= 65 of
                true -> 20;
                false -> 0
            end
    end.

lookup(Key, Map) ->
    case maps:find(Key, Map) of
        {ok, Value} -> Value;
        error -> none
    end.

count_words(Words) -> count_words(Words, #{}).

count_words([], Counts) -> Counts;
count_words([Word | Rest], Counts) ->
    case Counts of
        #{Word := N} -> count_words(Rest, Counts#{Word := N + 1});
        _ -> count_words(Rest, Counts#{Word => 1})
    end.

merge(Defaults, Options) when is_map(Defaults), is_map(Options) ->
    maps:fold(fun(K, V, Acc) -> Acc#{K => V} end, Defaults, Options).

header(<<16#CAFE:16, Version, Length:16, Body:Length/binary, _/binary>>) when Version >= 2 ->
    {ok, Body};
header(_) -> error.

hex(<<>>) -> [];
hex(<<N:4, Rest/bitstring>>) when N < 10 -> [$0 + N | hex(Rest)];
hex(<<N:4, Rest/bitstring>>) -> [$a + N - 10 | hex(Rest)].

greet(Name) when length(Name) >= 0 -> "Hello, " ++ Name ++ "!".

trim([$\s | T]) -> trim(T);
trim([$\t | T]) -> trim(T);
trim(Text) when is_list(Text) -> Text.

split(Text) when length(Text) >= 0 -> split(Text, [], []).

split([], Field, Fields) -> lists:reverse([lists:reverse(Field) | Fields]);
split([$, | T], Field, Fields) -> split(T, [], [lists:reverse(Field) | Fields]);
split([C | T], Field, Fields) -> split(T, [C | Field], Fields).

compose(F, G) -> fun(X) -> Y = G(X), F(Y) end.

twice_each(_, []) -> [];
twice_each(F, [H | T]) -> Once = F(H), Twice = F(Once), [Twice | twice_each(F, T)].

longest([First | Rest]) -> longest(Rest, First).

longest([], Best) -> Best;
longest([H | T], Best) when length(H) > length(Best) -> longest(T, H);
longest([_ | T], Best) -> longest(T, Best).

insert(X, leaf) -> {node, leaf, X, leaf};
insert(X, {node, L, V, R}) when X < V -> {node, insert(X, L), V, R};
insert(X, {node, L, V, R}) when X > V -> {node, L, V, insert(X, R)};
insert(_, {node, _, _, _} = Tree) -> Tree.

eval({num, N}) -> N;
eval({neg, A}) -> -eval(A);
eval({add, A, B}) -> eval(A) + eval(B);
eval({mul, A, B}) -> eval(A) * eval(B).

grade(Score) when Score >= 90 -> a;
grade(Score) when Score >= 75 -> b;
grade(_) -> c.

leap(Year) ->
    if
        Year rem 400 =:= 0 -> true;
        Year rem 100 =:= 0 -> false;
        Year rem 4 =:= 0 -> true;
        true -> false
    end.

safe_div(A, B) ->
    case catch A / B of
        {'EXIT', _} -> {error, badarith};
        Quotient -> {ok, Quotient}
    end.

describe(Term) -> lists:flatten(io_lib:format("got ~w", [Term])).

log([]) -> ok;
log([H | T]) -> io:format("~w~n", [H]), log(T).

unique(List) when length(List) >= 0 -> unique(List, []).

unique([], Seen) -> lists:reverse(Seen);
unique([H | T], Seen) ->
    case lists:member(H, Seen) of
        true -> unique(T, Seen);
        false -> unique(T, [H | Seen])
    end.

total(Items) when length(Items) >= 0 ->
    lists:sum([Price * Quantity || #item{price = Price, quantity = Quantity} <- Items]).

factorial(0) -> 1;
factorial(N) when is_integer(N), N > 0 -> N * factorial(N - 1).

checksum(Binary) when is_binary(Binary) -> lists:sum(binary_to_list(Binary)) rem 256.

zip_with(F, [A | As], [B | Bs]) -> Head = F(A, B), [Head | zip_with(F, As, Bs)];
zip_with(_, _, _) -> [].

days(Year, 2) -> case leap(Year) of true -> 29; false -> 28 end;
days(_, Month) when Month =:= 4; Month =:= 6; Month =:= 9; Month =:= 11 -> 30;
days(_, _) -> 31.

route(<<"GET">>, [<<"users">>, Id]) -> {show, Id};
route(<<"DELETE">>, [<<"users">>, <<"admin">>]) -> forbidden;
route(<<"DELETE">>, [<<"users">>, Id]) -> {delete, Id};
route(_, _) -> not_found.

clamp(X, Low, _) when X < Low -> Low;
clamp(X, _, High) when X > High -> High;
clamp(X, _, _) -> X.
