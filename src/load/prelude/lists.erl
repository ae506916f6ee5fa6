%% framestep's own lists module. It gives OTP 25's results and error reasons,
%% and calls funs in the same order. keyfind/3, keymember/3, keysearch/3,
%% member/2 and reverse/2 are built in.
-module(lists).

-export([map/2, filter/2, filtermap/2, zf/2, flatmap/2, foreach/2, foldl/3,
         foldr/3, mapfoldl/3, mapfoldr/3, all/2, any/2, search/2, partition/2,
         takewhile/2, dropwhile/2, splitwith/2, zipwith/3, zipwith3/4, uniq/1,
         uniq/2]).
-export([append/1, append/2, concat/1, duplicate/2, enumerate/1, enumerate/2,
         flatten/1, flatten/2, join/2, reverse/1, seq/2, seq/3, zip/2, zip3/3]).
-export([delete/2, droplast/1, flatlength/1, last/1, max/1, min/1, nth/2,
         nthtail/2, prefix/2, split/2, sublist/2, sublist/3, subtract/2,
         suffix/2, sum/1, unzip/1, unzip3/1]).
-export([keydelete/3, keymap/3, keyreplace/4, keystore/4, keytake/3]).
-export([sort/1, sort/2, usort/1, usort/2, keysort/2, ukeysort/2]).
-export([merge/1, merge/2, merge/3, merge3/3, keymerge/3,
         umerge/1, umerge/2, umerge/3, umerge3/3, ukeymerge/3,
         rmerge/2, rmerge/3, rmerge3/3, rkeymerge/3,
         rumerge/2, rumerge/3, rumerge3/3, rukeymerge/3]).

%%% Functions that take a fun

map(F, List) when is_function(F, 1) -> map_loop(F, a_list(List)).

map_loop(F, [X | Xs]) ->
    Y = F(X),
    [Y | map_loop(F, Xs)];
map_loop(_F, []) -> [].

filter(Keep, List) when is_function(Keep, 1) -> [X || X <- List, Keep(X)].

filtermap(F, List) when is_function(F, 1) -> filtermap_loop(F, List).

filtermap_loop(F, [X | Xs]) ->
    case F(X) of
        false -> filtermap_loop(F, Xs);
        true -> [X | filtermap_loop(F, Xs)];
        {true, Y} -> [Y | filtermap_loop(F, Xs)]
    end;
filtermap_loop(_F, []) -> [].

zf(F, List) -> filtermap(F, List).

flatmap(F, List) when is_function(F, 1) -> flatmap_loop(F, List).

flatmap_loop(F, [X | Xs]) ->
    Ys = F(X),
    Ys ++ flatmap_loop(F, Xs);
flatmap_loop(_F, []) -> [].

foreach(F, List) when is_function(F, 1) -> foreach_loop(F, List).

foreach_loop(F, [X | Xs]) ->
    F(X),
    foreach_loop(F, Xs);
foreach_loop(_F, []) -> ok.

foldl(F, Acc, List) when is_function(F, 2) -> foldl_loop(F, Acc, a_list(List)).

foldl_loop(F, Acc, [X | Xs]) ->
    Next = F(X, Acc),
    foldl_loop(F, Next, Xs);
foldl_loop(_F, Acc, []) -> Acc.

foldr(F, Last, List) when is_function(F, 2) -> foldr_loop(F, Last, List).

foldr_loop(F, Last, [X | Xs]) ->
    Acc = foldr_loop(F, Last, Xs),
    F(X, Acc);
foldr_loop(_F, Last, []) -> Last.

mapfoldl(F, Acc, List) when is_function(F, 2) -> mapfoldl_loop(F, Acc, List, []).

mapfoldl_loop(F, Acc, [X | Xs], Ys) ->
    {Y, Next} = F(X, Acc),
    mapfoldl_loop(F, Next, Xs, [Y | Ys]);
mapfoldl_loop(_F, Acc, [], Ys) -> {lists:reverse(Ys, []), Acc}.

mapfoldr(F, Last, List) when is_function(F, 2) ->
    Step = fun(X, {Ys, Acc}) ->
               {Y, Next} = F(X, Acc),
               {[Y | Ys], Next}
           end,
    foldr_loop(Step, {[], Last}, List).

all(Test, List) when is_function(Test, 1) -> all_loop(Test, a_list(List)).

all_loop(Test, [X | Xs]) ->
    case Test(X) of
        true -> all_loop(Test, Xs);
        false -> false
    end;
all_loop(_Test, []) -> true.

any(Test, List) when is_function(Test, 1) -> search_loop(Test, a_list(List)) =/= false.

search(Test, List) when is_function(Test, 1) -> search_loop(Test, List).

search_loop(Test, [X | Xs]) ->
    case Test(X) of
        true -> {value, X};
        false -> search_loop(Test, Xs)
    end;
search_loop(_Test, []) -> false.

partition(Test, List) when is_function(Test, 1) -> partition_loop(Test, List, [], []).

partition_loop(Test, [X | Xs], Yes, No) ->
    case Test(X) of
        true -> partition_loop(Test, Xs, [X | Yes], No);
        false -> partition_loop(Test, Xs, Yes, [X | No])
    end;
partition_loop(_Test, [], Yes, No) -> {lists:reverse(Yes, []), lists:reverse(No, [])}.

takewhile(Test, List) -> element(1, splitwith(Test, List)).

dropwhile(Test, List) -> element(2, splitwith(Test, List)).

splitwith(Test, List) when is_function(Test, 1) -> splitwith_loop(Test, List, []).

splitwith_loop(Test, [X | Xs] = Rest, Front) ->
    case Test(X) of
        true -> splitwith_loop(Test, Xs, [X | Front]);
        false -> {lists:reverse(Front, []), Rest}
    end;
splitwith_loop(_Test, [], Front) -> {lists:reverse(Front, []), []}.

zipwith(F, [X | Xs], [Y | Ys]) ->
    Both = F(X, Y),
    [Both | zipwith(F, Xs, Ys)];
zipwith(F, [], []) when is_function(F, 2) -> [].

zipwith3(F, [X | Xs], [Y | Ys], [Z | Zs]) ->
    All = F(X, Y, Z),
    [All | zipwith3(F, Xs, Ys, Zs)];
zipwith3(F, [], [], []) when is_function(F, 3) -> [].

uniq(List) -> uniq(fun(X) -> X end, List).

uniq(KeyOf, List) when is_function(KeyOf, 1) -> uniq_loop(KeyOf, List, #{}).

uniq_loop(KeyOf, [X | Xs], Seen) ->
    Key = KeyOf(X),
    case Seen of
        #{Key := _} -> uniq_loop(KeyOf, Xs, Seen);
        _ -> [X | uniq_loop(KeyOf, Xs, maps:put(Key, seen, Seen))]
    end;
uniq_loop(_KeyOf, [], _Seen) -> [].

%%% Making lists

append([Last]) -> Last;
append([List | Lists]) -> List ++ append(Lists);
append([]) -> [].

append(Xs, Ys) -> Xs ++ Ys.

concat(Things) -> flatmap_loop(fun text/1, Things).

text(X) when is_list(X) -> X;
text(X) when is_atom(X) -> atom_to_list(X);
text(X) when is_integer(X) -> integer_to_list(X);
text(X) when is_float(X) -> float_to_list(X).

duplicate(Count, X) when is_integer(Count), Count >= 0 -> copies(Count, X, []).

copies(0, _X, Xs) -> Xs;
copies(Count, X, Xs) -> copies(Count - 1, X, [X | Xs]).

enumerate(List) -> enumerate(1, List).

enumerate(N, [X | Xs]) when is_integer(N) -> [{N, X} | enumerate(N + 1, Xs)];
enumerate(N, []) when is_integer(N) -> [].

flatten(Deep) -> flatten_onto(Deep, []).

flatten(Deep, Tail) when is_list(Tail) -> flatten_onto(Deep, Tail).

flatten_onto([X | Xs], Tail) ->
    Rest = flatten_onto(Xs, Tail),
    if
        is_list(X) -> flatten_onto(X, Rest);
        true -> [X | Rest]
    end;
flatten_onto([], Tail) -> Tail.

join(_Separator, []) -> [];
join(_Separator, [X]) -> [X];
join(Separator, [X | Xs]) -> [X, Separator | join(Separator, Xs)].

reverse([]) -> [];
reverse([X]) -> [X];
reverse([_, _ | _] = List) -> lists:reverse(List, []).

seq(From, To) when is_integer(From), is_integer(To), To >= From - 1 ->
    count_back(To, 1, From - 1, []).

seq(From, To, Step) when not is_integer(From); not is_integer(To); not is_integer(Step) ->
    error(badarg);
seq(From, From, 0) -> [From];
seq(From, To, Step) when Step =:= 0; (To - From + Step) * Step < 0 -> error(badarg);
seq(From, To, Step) ->
    Count = (To - From + Step) div Step,
    count_back(From + (Count - 1) * Step, Step, From - Step, []).

count_back(Stop, _Step, Stop, Numbers) -> Numbers;
count_back(N, Step, Stop, Numbers) -> count_back(N - Step, Step, Stop, [N | Numbers]).

zip([X | Xs], [Y | Ys]) -> [{X, Y} | zip(Xs, Ys)];
zip([], []) -> [].

zip3(Xs, Ys, Zs) -> zipwith3(fun(X, Y, Z) -> {X, Y, Z} end, Xs, Ys, Zs).

%%% Taking lists apart

delete(Unwanted, [X | Xs]) when X =:= Unwanted -> Xs;
delete(Unwanted, [X | Xs]) -> [X | delete(Unwanted, Xs)];
delete(_Unwanted, []) -> [].

droplast([_]) -> [];
droplast([X | Xs]) -> [X | droplast(Xs)].

flatlength(Deep) -> length(flatten_onto(Deep, [])).

last([X]) -> X;
last([_ | Xs]) -> last(Xs).

max([X | Xs]) -> foldl_loop(fun(Y, Max) when Y > Max -> Y; (_, Max) -> Max end, X, Xs).

min([X | Xs]) -> foldl_loop(fun(Y, Min) when Y < Min -> Y; (_, Min) -> Min end, X, Xs).

nth(1, [X | _]) -> X;
nth(N, [_ | Xs]) when N > 1 -> nth(N - 1, Xs).

nthtail(0, List) when is_list(List) -> List;
nthtail(1, [_ | Xs]) -> Xs;
nthtail(N, [_ | Xs]) when N > 1 -> nthtail(N - 1, Xs).

prefix([X | Xs], [Y | Ys]) when X =:= Y -> prefix(Xs, Ys);
prefix(Xs, Ys) when is_list(Xs), is_list(Ys) -> Xs =:= [].

split(N, List) when is_integer(N), N >= 0, is_list(List) -> split_loop(N, List, []);
split(_N, _List) -> error(badarg).

split_loop(0, Rest, Front) -> {lists:reverse(Front, []), Rest};
split_loop(N, [X | Xs], Front) -> split_loop(N - 1, Xs, [X | Front]);
split_loop(_N, [], _Front) -> error(badarg).

sublist(List, Count) when is_list(List), is_integer(Count), Count >= 0 -> take(Count, List).

sublist(List, 1, Count) -> sublist(List, Count);
sublist(List, Start, Count) when is_list(List), is_integer(Start), Start > 1 ->
    case List of
        [_ | Xs] -> sublist(Xs, Start - 1, Count);
        [] -> []
    end.

take(0, _List) -> [];
take(Count, [X | Xs]) -> [X | take(Count - 1, Xs)];
take(_Count, []) -> [].

subtract(Xs, Ys) -> Xs -- Ys.

suffix(End, List) ->
    Extra = length(List) - length(End),
    if
        Extra < 0 -> false;
        true -> End =:= nthtail(Extra, List)
    end.

sum(List) -> sum_loop(List, 0).

sum_loop([X | Xs], Total) -> sum_loop(Xs, Total + X);
sum_loop([], Total) -> Total.

unzip(Pairs) -> foldr_loop(fun({X, Y}, {Xs, Ys}) -> {[X | Xs], [Y | Ys]} end, {[], []}, Pairs).

unzip3(Triples) ->
    Step = fun({X, Y, Z}, {Xs, Ys, Zs}) -> {[X | Xs], [Y | Ys], [Z | Zs]} end,
    foldr_loop(Step, {[], [], []}, Triples).

%%% Lists of tuples, with the key at position N

keydelete(Key, N, List) ->
    case split_at_key(Key, N, List) of
        {Passed, _Old, Rest} -> lists:reverse(Passed, Rest);
        absent -> List
    end.

keyreplace(Key, N, List, New) when is_tuple(New) ->
    case split_at_key(Key, N, List) of
        {Passed, _Old, Rest} -> lists:reverse(Passed, [New | Rest]);
        absent -> List
    end.

keystore(Key, N, List, New) when is_tuple(New) ->
    case split_at_key(Key, N, List) of
        {Passed, _Old, Rest} -> lists:reverse(Passed, [New | Rest]);
        absent -> List ++ [New]
    end.

keytake(Key, N, List) ->
    case split_at_key(Key, N, List) of
        {Passed, Old, Rest} -> {value, Old, lists:reverse(Passed, Rest)};
        absent -> false
    end.

split_at_key(Key, N, List) when is_integer(N), N > 0 -> split_at_key(Key, N, List, []).

split_at_key(Key, N, [X | Xs], Passed) when element(N, X) == Key -> {Passed, X, Xs};
split_at_key(Key, N, [X | Xs], Passed) -> split_at_key(Key, N, Xs, [X | Passed]);
split_at_key(_Key, _N, [], _Passed) -> absent.

keymap(F, N, [Tuple | Tuples]) ->
    Key = F(element(N, Tuple)),
    [setelement(N, Tuple, Key) | keymap(F, N, Tuples)];
keymap(F, N, []) when is_function(F, 1), is_integer(N), N > 0 -> [].

%%% Sorting in the order of terms: merge neighbours until one list is left

%% Equal elements, such as 1 and 1.0, keep their order, unless a longer list opens
%% by falling. OTP then cuts it into falling runs, and merges the last run first.
sort([First, _, _, _ | _] = List) ->
    case splitwith(fun(X) -> X == First end, List) of
        {Ties, [Next | Rest]} when Next < First ->
            Runs = runs(fun falling/2, Rest, [Next | reverse(Ties)], [], []),
            merge_all(fun merge_loop/2, Runs);
        _ -> merge_all(fun merge_loop/2, singletons(List))
    end;
sort(List) -> merge_all(fun merge_loop/2, singletons(List)).

falling(X, Y) when X > Y -> less;
falling(X, Y) when X < Y -> greater;
falling(_X, _Y) -> tie.

usort(List) -> merge_all(fun umerge/2, singletons(List)).

keysort(N, List) when is_integer(N), N > 0 ->
    check_keys(N, List),
    Turned = turn_leading_ties(N, List),
    merge_all(fun(Xs, Ys) -> merge_loop(by_key(N), Xs, Ys) end, singletons(Turned)).

ukeysort(N, List) when is_integer(N), N > 0 ->
    check_keys(N, List),
    merge_all(fun(Xs, Ys) -> umerge(by_key(N), Xs, Ys) end, singletons(List)).

check_keys(N, List) ->
    case List of
        [] -> ok;
        [_] -> ok;
        [_, _ | _] -> foreach_loop(fun(X) -> element(N, X) end, List)
    end.

%% OTP's keysort is stable but for equal tuples that open a list, if a smaller key follows.
turn_leading_ties(N, [First, Second, _, _ | _] = List) when First == Second ->
    case splitwith(fun(X) -> X == First end, List) of
        {Ties, [Next | _] = Rest} when element(N, Next) < element(N, First) -> lists:reverse(Ties, Rest);
        _ -> List
    end;
turn_leading_ties(_N, List) -> List.

singletons([X | Xs]) -> [[X] | singletons(Xs)];
singletons([]) -> [].

merge_all(_Merge, []) -> [];
merge_all(_Merge, [List]) -> List;
merge_all(Merge, Lists) -> merge_all(Merge, merge_neighbours(Merge, Lists)).

merge_neighbours(Merge, [Xs, Ys | Lists]) -> [Merge(Xs, Ys) | merge_neighbours(Merge, Lists)];
merge_neighbours(_Merge, [Xs]) -> [Xs];
merge_neighbours(_Merge, []) -> [].

%%% Sorting by a fun: Le(X, Y) says whether X may stand before Y. A program can
%%% watch these calls, so they follow OTP's plan: cut the list into runs that are
%%% in order, then merge them in rounds, from either end in turn.

sort(Le, []) when is_function(Le, 2) -> [];
sort(Le, [X]) when is_function(Le, 2) -> [X];
sort(Le, [X, Y | Rest]) ->
    case Le(X, Y) of
        true -> sort_from(Le, [Y, X], Rest);
        false -> lists:reverse(sort_from(opposite(Le), [Y, X], Rest), [])
    end.

sort_from(Le, Run, Rest) ->
    Compare = fun(X, Y) -> case Le(X, Y) of true -> less; false -> greater end end,
    merge_from_top(Le, fun merge/3, fun rmerge/3, runs(Compare, Rest, Run, [], [])).

usort(Le, []) when is_function(Le, 2) -> [];
usort(Le, [X | Xs]) when is_function(Le, 2) -> usort_falling(Le, Xs, [X]).

%% While the elements fall, putting each in front sorts them.
usort_falling(Le, [Y | Ys], [X | Above] = Sorted) ->
    case compare(Le, X, Y) of
        greater -> usort_falling(Le, Ys, [Y | Sorted]);
        equal -> usort_falling(Le, Ys, Sorted);
        less ->
            Earlier = [reverse(Above) || Above =/= []],
            Runs = runs(fun(A, B) -> compare(Le, A, B) end, Ys, [Y, X], [], Earlier),
            merge_from_top(Le, fun umerge/3, fun rumerge/3, Runs)
    end;
usort_falling(_Le, [], Sorted) -> Sorted.

compare(Le, X, Y) ->
    case Le(X, Y) of
        true -> case Le(Y, X) of true -> equal; false -> less end;
        false -> greater
    end.

%% A run has its greatest element first. It takes an element that fits in its first
%% or second place; one misfit waits in Spare, and with the next it opens a new run.
runs(Compare, [X | Xs], [Top, Second | Below] = Run, Spare, Runs) ->
    case place(Compare, X, [Top, Second | Spare], 1) of
        equal -> runs(Compare, Xs, Run, Spare, Runs);
        1 -> runs(Compare, Xs, [X | Run], Spare, Runs);
        2 -> runs(Compare, Xs, [Top, X, Second | Below], Spare, Runs);
        3 when Spare =/= [] -> runs(Compare, Xs, [X | Spare], [], [Run | Runs]);
        3 when Below =:= [] -> runs(Compare, Xs, [Top, Second, X], [], Runs);
        3 -> runs(Compare, Xs, Run, [X], Runs);
        4 -> runs(Compare, Xs, Spare ++ [X], [], [Run | Runs])
    end;
runs(_Compare, [], Run, [], Runs) -> [Run | Runs];
runs(_Compare, [], Run, Spare, Runs) -> [Spare, Run | Runs].

place(Compare, X, [Other | Others], Place) ->
    case Compare(Other, X) of
        less -> Place;
        equal -> equal;
        tie -> if Place < 3 -> Place; true -> 4 end;
        greater -> place(Compare, X, Others, Place + 1)
    end;
place(_Compare, _X, [], Place) -> Place.

merge_from_top(_Le, _Merge, _RMerge, [Run]) -> reverse(Run);
merge_from_top(Le, Merge, RMerge, Runs) ->
    case merge_round(fun(Later, Earlier) -> RMerge(Le, Earlier, Later) end, Runs, []) of
        [Sorted] -> Sorted;
        Rising ->
            Falling = merge_round(fun(Earlier, Later) -> Merge(Le, Earlier, Later) end, Rising, []),
            merge_from_top(Le, Merge, RMerge, Falling)
    end.

%% Turns around every run, and the list of runs.
merge_round(Merge, [Xs, Ys | Runs], Done) -> merge_round(Merge, Runs, [reverse(Merge(Xs, Ys)) | Done]);
merge_round(_Merge, [Xs], Done) -> [reverse(Xs) | Done];
merge_round(_Merge, [], Done) -> Done.

%%% Merging sorted lists. With u, an element that both lists have is kept once.
%%% With r, the lists are sorted with their greatest element first.

merge(Lists) -> merge_all(fun merge/2, Lists).

merge(Xs, []) -> Xs;
merge(Xs, [_ | _] = Ys) -> merge_loop(Xs, Ys).

merge_loop([X | Xs], [Y | _] = Ys) when X =< Y -> [X | merge_loop(Xs, Ys)];
merge_loop([_ | _] = Xs, [Y | Ys]) -> [Y | merge_loop(Xs, Ys)];
merge_loop([], Ys) -> proper(Ys);
merge_loop(Xs, []) -> proper(Xs).

merge(Le, Xs, []) when is_function(Le, 2) -> Xs;
merge(Le, Xs, [_ | _] = Ys) when is_function(Le, 2) -> merge_loop(Le, Xs, Ys).

merge_loop(Le, [X | MoreXs] = Xs, [Y | MoreYs] = Ys) ->
    case Le(X, Y) of
        true -> [X | merge_loop(Le, MoreXs, Ys)];
        false -> [Y | merge_loop(Le, Xs, MoreYs)]
    end;
merge_loop(_Le, [], Ys) -> proper(Ys);
merge_loop(_Le, Xs, []) -> proper(Xs).

rmerge(Le, Xs, Ys) when is_function(Le, 2) -> merge(opposite(Le), Xs, Ys).

umerge(Le, [], Ys) when is_function(Le, 2) -> Ys;
umerge(Le, [_ | _] = Xs, Ys) when is_function(Le, 2) -> umerge_loop(Le, Xs, Ys, none).

%% Taken is {taken, X} just after X was taken: the next Y may be equal to it.
umerge_loop(Le, [X | MoreXs] = Xs, [Y | MoreYs] = Ys, Taken) ->
    case Le(X, Y) of
        true -> [X | umerge_loop(Le, MoreXs, Ys, {taken, X})];
        false -> unless_equal(Le, Y, Taken) ++ umerge_loop(Le, Xs, MoreYs, none)
    end;
umerge_loop(Le, [], [Y | Ys], Taken) -> unless_equal(Le, Y, Taken) ++ proper(Ys);
umerge_loop(_Le, Xs, [], _Taken) -> proper(Xs).

rumerge(Le, Xs, []) when is_function(Le, 2) -> Xs;
rumerge(Le, Xs, [_ | _] = Ys) when is_function(Le, 2) -> rumerge_loop(Le, Xs, Ys, []).

%% Held is [Y] while Y waits to see whether the next X is equal to it.
rumerge_loop(Le, [X | MoreXs] = Xs, [Y | MoreYs] = Ys, Held) ->
    case Le(X, Y) of
        true -> Held ++ rumerge_loop(Le, Xs, MoreYs, [Y]);
        false -> release(Le, Held, X) ++ [X | rumerge_loop(Le, MoreXs, Ys, [])]
    end;
rumerge_loop(_Le, [], Ys, _Held) -> proper(Ys);
rumerge_loop(Le, [X | _] = Xs, [], Held) -> release(Le, Held, X) ++ proper(Xs).

release(Le, [Y], X) -> unless_equal(Le, Y, {taken, X});
release(_Le, [], _X) -> [].

unless_equal(Le, Y, {taken, X}) -> case Le(Y, X) of true -> []; false -> [Y] end;
unless_equal(_Le, Y, none) -> [Y].

umerge(Lists) -> merge_all(fun umerge/2, Lists).

umerge(Xs, Ys) -> umerge(fun erlang:'=<'/2, Xs, Ys).
rmerge(Xs, Ys) -> rmerge(fun erlang:'=<'/2, Xs, Ys).
rumerge(Xs, Ys) -> rumerge(fun erlang:'=<'/2, Xs, Ys).

merge3(Xs, Ys, Zs) -> merge(merge(Xs, Ys), Zs).
umerge3(Xs, Ys, Zs) -> umerge(umerge(Xs, Ys), Zs).
rmerge3(Xs, Ys, Zs) -> rmerge(rmerge(Xs, Ys), Zs).
rumerge3(Xs, Ys, Zs) -> rumerge(rumerge(Xs, Ys), Zs).

keymerge(N, Xs, Ys) -> merge(by_key(N), Xs, first_has_key(N, Ys)).
ukeymerge(N, Xs, Ys) -> umerge(by_key(N), first_has_key(N, Xs), Ys).
rkeymerge(N, Xs, Ys) -> rmerge(by_key(N), Xs, first_has_key(N, Ys)).
rukeymerge(N, Xs, Ys) -> rumerge(by_key(N), Xs, first_has_key(N, Ys)).

by_key(N) when is_integer(N), N > 0 -> fun(X, Y) -> element(N, X) =< element(N, Y) end.

opposite(Le) -> fun(X, Y) -> case Le(X, Y) of true -> false; false -> true end end.

%%% Checks that raise OTP's error, or else give the list back

a_list(List) ->
    case List of
        [_ | _] -> List;
        [] -> List
    end.

proper(List) -> List ++ [].

first_has_key(N, List) ->
    case List of
        [X | _] -> _ = element(N, X), List;
        [] -> List
    end.
