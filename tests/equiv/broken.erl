%% Each function differs from that in `original`, as its comment says.
-module(broken).
-export([sum/1, evens/1, birthday/1, discount/1, lookup/2, count_words/1, merge/2, header/1,
         hex/1, greet/1, trim/1, split/1, compose/2, twice_each/2, longest/1, insert/2, eval/1,
         grade/1, leap/1, safe_div/2, describe/1, log/1, unique/1, total/1, factorial/1,
         checksum/1, zip_with/3, days/2, route/2, clamp/3]).

-record(user, {name, age = 0, roles = []}).
-record(item, {price, quantity = 1}).

proper(List) when length(List) >= 0 -> List.

%% Takes floats too.
sum([]) -> 0;
sum([H | T]) when is_number(H) -> H + sum(T).

%% Keeps negative odd numbers.
evens(List) -> [X || X <- proper(List), X rem 2 =/= 1].

%% Forgets the roles.
birthday(#user{name = Name, age = Age}) -> #user{name = Name, age = Age + 1}.

%% Old staff get less.
discount(#user{age = Age, roles = Roles}) ->
    case lists:member(staff, Roles) of
        _ when Age >= 65 -> 20;
        true -> 30;
        false -> 0
    end.

%% Takes a stored `undefined` for no entry.
lookup(Key, Map) ->
    case maps:get(Key, Map, undefined) of
        undefined -> none;
        Value -> Value
    end.

%% Counts only the last run of a word.
count_words(Words) -> maps:from_list(runs(proper(Words), 1)).

runs([], _) -> [];
runs([Word, Word | Rest], N) -> runs([Word | Rest], N + 1);
runs([Word | Rest], N) -> [{Word, N} | runs(Rest, 1)].

%% The defaults win.
merge(#{} = Defaults, #{} = Options) -> maps:merge(Options, Defaults).

%% Reads only the low byte of the length.
header(<<16#CAFE:16, Version, _, Length, Body:Length/binary, _/binary>>) when Version >= 2 ->
    {ok, Body};
header(_) -> error.

%% Is off by one at ten.
hex(<<>>) -> [];
hex(<<N:4, Rest/bitstring>>) when N =< 10 -> [$0 + N | hex(Rest)];
hex(<<N:4, Rest/bitstring>>) -> [$a + N - 10 | hex(Rest)].

%% Flattens the name.
greet(Name) -> lists:flatten(["Hello, ", proper(Name), "!"]).

%% Trims no space after a tab.
trim([$\s | T]) -> trim(T);
trim(Text) when is_list(Text) -> tabs(Text).

tabs([$\t | T]) -> tabs(T);
tabs(Text) when is_list(Text) -> Text.

%% Drops an empty last field.
split(Text) ->
    case lists:splitwith(fun(C) -> C =/= $, end, proper(Text)) of
        {Field, [_, _ | _] = Rest} -> [Field | split(tl(Rest))];
        {Field, _} -> [Field]
    end.

%% Checks too early.
compose(F, G) when is_function(G, 1) -> fun(X) -> F(G(X)) end.

%% Calls in another order.
twice_each(F, List) -> each(F, each(F, List)).

each(_, []) -> [];
each(F, [H | T]) -> Head = F(H), [Head | each(F, T)].

%% Of two as long, takes the later.
longest([First | Rest]) ->
    Longer = fun(H, Best) when length(H) >= length(Best) -> H; (_, Best) -> Best end,
    lists:foldl(Longer, First, proper(Rest)).

%% Tells 1 from 1.0.
insert(X, leaf) -> {node, leaf, X, leaf};
insert(X, {node, _, X, _} = Tree) -> Tree;
insert(X, {node, L, V, R}) when X < V -> {node, insert(X, L), V, R};
insert(X, {node, L, V, R}) -> {node, L, V, insert(X, R)}.

%% Takes a short cut, and so skips an error.
eval({num, N}) -> N;
eval({neg, {neg, A}}) -> eval(A);
eval({neg, A}) -> -eval(A);
eval({add, A, B}) -> eval(A) + eval(B);
eval({mul, A, B}) -> eval(A) * eval(B).

%% Forgets fractions.
grade(Score) when Score > 89 -> a;
grade(Score) when Score > 74 -> b;
grade(_) -> c.

%% Has a rule too many.
leap(Year) ->
    is_integer(Year) andalso Year rem 4 =:= 0 andalso (Year rem 100 =/= 0 orelse Year rem 400 =:= 0)
        andalso (Year =< 0 orelse Year rem 4000 =/= 0).

%% Forgets that a quotient can overflow.
safe_div(A, B) when is_number(A), is_number(B), B /= 0 -> {ok, A / B};
safe_div(_, _) -> {error, badarith}.

%% Prints lists of characters as strings.
describe(Term) -> lists:flatten(io_lib:format("got ~p", [Term])).

%% Prints the last first.
log([]) -> ok;
log([H | T]) -> log(T), io:format("~w~n", [H]).

%% Keeps the last of equal elements.
unique([]) -> [];
unique([H | T]) ->
    case lists:member(H, proper(T)) of
        true -> unique(T);
        false -> [H | unique(T)]
    end.

%% Skips what is given back.
total(Items) ->
    lists:sum([P * Q || #item{price = P, quantity = Q} <- proper(Items), Q >= 0]).

%% Wraps at 64 bits.
factorial(0) -> 1;
factorial(N) when is_integer(N), N > 0 -> (N * factorial(N - 1)) band (1 bsl 64 - 1).

%% Has the wrong modulus.
checksum(Binary) when is_binary(Binary) -> lists:sum(binary_to_list(Binary)) rem 255.

%% Calls from the right.
zip_with(F, [A | As], [B | Bs]) -> Tail = zip_with(F, As, Bs), [F(A, B) | Tail];
zip_with(_, _, _) -> [].

%% Forgets centuries.
days(Year, 2) when Year rem 4 =:= 0 -> 29;
days(_, 2) -> 28;
days(_, Month) when Month =:= 4; Month =:= 6; Month =:= 9; Month =:= 11 -> 30;
days(_, _) -> 31.

%% Forbids any name that starts so.
route(<<"GET">>, [<<"users">>, Id]) -> {show, Id};
route(<<"DELETE">>, [<<"users">>, <<"admin", _/binary>>]) -> forbidden;
route(<<"DELETE">>, [<<"users">>, Id]) -> {delete, Id};
route(_, _) -> not_found.

%% Prefers the upper bound where the two cross.
clamp(X, Low, High) -> min(max(X, Low), High).
