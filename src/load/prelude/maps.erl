%% framestep's own maps module. It gives OTP 25's results and error reasons.
%% find/2, from_keys/2, from_list/1, get/2, is_key/2, keys/1, merge/2, put/3,
%% remove/2, take/2, update/3 and values/1 are built in.
-module(maps).

-export([new/0, size/1, get/3, to_list/1, with/2, without/2, update_with/3,
         update_with/4, iterator/1, next/1, fold/3, foreach/2, map/2, filter/2,
         filtermap/2, merge_with/3, intersect/2, intersect_with/3,
         groups_from_list/2, groups_from_list/3]).

new() -> #{}.

size(Map) -> map_size(Map).

get(Key, Map, Default) ->
    case maps:find(Key, Map) of
        {ok, Value} -> Value;
        error -> Default
    end.

to_list(Map) -> erts_internal:map_next(0, a_map(Map), []).

with(Keys, Map) -> maps:from_list(pairs_of(keys_for(Keys, Map), Map)).

pairs_of([Key | Keys], Map) ->
    case maps:find(Key, Map) of
        {ok, Value} -> [{Key, Value} | pairs_of(Keys, Map)];
        error -> pairs_of(Keys, Map)
    end;
pairs_of([], _Map) -> [].

without(Keys, Map) -> remove_all(keys_for(Keys, Map), Map).

remove_all([Key | Keys], Map) -> remove_all(Keys, maps:remove(Key, Map));
remove_all([], Map) -> Map.

update_with(Key, F, Map) ->
    a_map(Map),
    check_fun(F, 1),
    New = F(maps:get(Key, Map)),
    maps:put(Key, New, Map).

update_with(Key, F, First, Map) ->
    a_map(Map),
    check_fun(F, 1),
    case maps:find(Key, Map) of
        {ok, Old} -> maps:put(Key, F(Old), Map);
        error -> maps:put(Key, First, Map)
    end.

%%% Going through a map, or an iterator

iterator(Map) -> [0 | a_map(Map)].

next({_Key, _Value, _Rest} = Next) -> Next;
next(none) -> none;
next([Place | Map]) when is_integer(Place), is_map(Map) ->
    erts_internal:map_next(Place, Map, iterator);
next(_Other) -> error(badarg).

first(Map) when is_map(Map) -> erts_internal:map_next(0, Map, iterator);
first(Iterator) ->
    try
        next(Iterator)
    catch
        error:badarg -> error({badmap, Iterator})
    end.

fold(F, Acc, Map) ->
    check_fun(F, 3),
    fold_loop(F, Acc, first(Map)).

fold_loop(F, Acc, {Key, Value, Rest}) ->
    Next = F(Key, Value, Acc),
    fold_loop(F, Next, next(Rest));
fold_loop(_F, Acc, none) -> Acc.

foreach(F, Map) ->
    check_fun(F, 2),
    foreach_loop(F, first(Map)).

foreach_loop(F, {Key, Value, Rest}) ->
    F(Key, Value),
    foreach_loop(F, next(Rest));
foreach_loop(_F, none) -> ok.

map(F, Map) ->
    check_fun(F, 2),
    map_loop(F, first(Map), #{}).

map_loop(F, {Key, Value, Rest}, Done) ->
    New = F(Key, Value),
    map_loop(F, next(Rest), maps:put(Key, New, Done));
map_loop(_F, none, Done) -> Done.

filter(Keep, Map) ->
    check_fun(Keep, 2),
    filter_loop(Keep, first(Map), #{}).

filter_loop(Keep, {Key, Value, Rest}, Kept) ->
    case Keep(Key, Value) of
        true -> filter_loop(Keep, next(Rest), maps:put(Key, Value, Kept));
        false -> filter_loop(Keep, next(Rest), Kept)
    end;
filter_loop(_Keep, none, Kept) -> Kept.

filtermap(F, Map) ->
    check_fun(F, 2),
    filtermap_loop(F, first(Map), #{}).

filtermap_loop(F, {Key, Value, Rest}, Kept) ->
    case F(Key, Value) of
        false -> filtermap_loop(F, next(Rest), Kept);
        true -> filtermap_loop(F, next(Rest), maps:put(Key, Value, Kept));
        {true, New} -> filtermap_loop(F, next(Rest), maps:put(Key, New, Kept))
    end;
filtermap_loop(_F, none, Kept) -> Kept.

%%% Two maps

merge_with(Combine, Left, Right) ->
    Shared = intersect_with(Combine, Left, Right),
    maps:merge(maps:merge(Left, Right), Shared).

intersect(Left, Right) -> intersect_with(fun(_Key, _Left, Value) -> Value end, Left, Right).

intersect_with(Combine, Left, Right) ->
    check_fun(Combine, 3),
    case map_size(Left) =< map_size(Right) of
        true -> intersect_loop(Combine, maps:keys(Left), Left, Right, #{});
        false -> intersect_loop(Combine, maps:keys(Right), Left, Right, #{})
    end.

intersect_loop(Combine, [Key | Keys], Left, Right, Shared) ->
    case {maps:find(Key, Left), maps:find(Key, Right)} of
        {{ok, X}, {ok, Y}} ->
            Both = Combine(Key, X, Y),
            intersect_loop(Combine, Keys, Left, Right, maps:put(Key, Both, Shared));
        _ -> intersect_loop(Combine, Keys, Left, Right, Shared)
    end;
intersect_loop(_Combine, [], _Left, _Right, Shared) -> Shared.

%%% Grouping

groups_from_list(KeyOf, List) -> groups_from_list(KeyOf, fun(X) -> X end, List).

groups_from_list(KeyOf, ValueOf, List) ->
    check_fun(KeyOf, 1),
    check_fun(ValueOf, 1),
    group_loop(KeyOf, ValueOf, lists:reverse(List, []), #{}).

group_loop(KeyOf, ValueOf, [X | Xs], Groups) ->
    Key = KeyOf(X),
    Group = [ValueOf(X) | get(Key, Groups, [])],
    group_loop(KeyOf, ValueOf, Xs, maps:put(Key, Group, Groups));
group_loop(_KeyOf, _ValueOf, [], Groups) -> Groups.

%%% Checks that raise OTP's error

a_map(Map) when is_map(Map) -> Map;
a_map(Other) -> error({badmap, Other}).

keys_for(Keys, Map) ->
    a_map(Map),
    if
        is_list(Keys) -> Keys;
        true -> error(badarg)
    end.

check_fun(F, Arity) ->
    case is_function(F, Arity) of
        true -> ok;
        false -> error(badarg)
    end.
