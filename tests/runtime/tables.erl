%% ets, atomics and counters.
-module(tables).
-export([main/1, chunks/2, walk/3]).
-import(calls, [below/1, pick/1, some/2, times/2, any/1, rarely/2, show/3, show/4]).
-include_lib("stdlib/include/ms_transform.hrl").

main(Seed) ->
    calls:seed(Seed),
    times(60, fun table/0),
    times(1500, fun specification/0),
    times(30, fun array/0),
    show(ets, test_ms, [{1, 5}, ets:fun2ms(fun({A, B}) when B > A -> {B, object()} end)]),
    ok.

table() ->
    Kind = pick([set, ordered_set, ordered_set, bag, duplicate_bag]),
    case show(ets, new, [pick([a, b, c]), [Kind | some(3, fun option/0)]]) of
        failed -> ok;
        Table ->
            show(ets, info, [Table], fun(Info) -> lists:keydelete(memory, 1, Info) end),
            Id = ets:info(Table, id),
            times(80, fun() -> operation(rarely([nope, 1, make_ref()], Id), Kind) end),
            show(ets, rename, [Table, pick([a, b, 1])]),
            show(ets, whereis, [pick([a, b, 1])]),
            show(ets, delete, [Id]),
            times(3, fun() -> operation(Id, Kind) end)
    end.

option() ->
    rarely([nope, {keypos, 0}, {heir, 1, 1}, {heir, self()}, {read_concurrency, auto}],
           pick([named_table, public, private, protected, compressed, {keypos, 1}, {keypos, 2},
                 {heir, none}, {heir, self(), x}, {read_concurrency, true},
                 {write_concurrency, pick([true, false, auto])},
                 {decentralized_counters, pick([true, false])}])).

key() -> pick([1, 2, 3, 1.0, a, {1, 1}, {1, 2}, {2, 1}, {1, a, 1}, [1], #{k => 1}]).

row() -> rarely([{}, x, {1}], list_to_tuple([key(), key() | some(2, fun() -> below(3) end)])).

%% Too short a default can crash the BEAM.
default() -> case row() of Row when tuple_size(Row) < 2 -> x; Row -> Row end.

rows() -> any([fun row/0, fun() -> some(5, fun row/0) end]).

position() -> rarely([0, x, 9], 1 + below(4)).

limit() -> rarely([0, x], 1 + below(3)).

increment() ->
    Step = fun() -> rarely([x, 1.0, 1 bsl 63], below(7) - 3) end,
    One = fun() -> pick([{position(), Step()}, {position(), Step(), Step(), Step()}]) end,
    any([Step, One, fun() -> some(2, One) end]).

change() ->
    One = fun() -> rarely([x, {1}], {position(), below(3)}) end,
    any([One, fun() -> some(2, One) end]).

part() -> pick(['_', '_', '$1', '$1', '$2', key(), key(), {1, '_'}, {'$1', 1}, ['$2' | '_'], open_map()]).

%% Early releases look up a map in a key as if it matched only itself.
open_map() -> case calls:since(26) of true -> #{}; false -> #{k => '_'} end.

head() -> rarely(['_', '$1', x], list_to_tuple(times(2 + below(2), fun part/0))).

clauses() ->
    Guard = fun() -> pick([{is_integer, {element, 1, '$_'}}, {'>', {size, '$_'}, 2}, {'<', '$1', 2}]) end,
    Body = fun() -> pick([true, true, '$_', '$$', {{'$1', '$2', 0}}, {{{element, 1, '$_'}, 7}}]) end,
    rarely([x, [x]], some(2, fun() -> {head(), some(1, Guard), [Body()]} end)).

operation(T, Kind) ->
    Order = case Kind of
        ordered_set -> fun(Value) -> Value end;
        _ -> fun(Items) -> lists:sort([iolist_to_binary(io_lib:write(Item)) || Item <- Items]) end
    end,
    Ets = fun(Function, Args) -> show(ets, Function, [T | Args]) end,
    Listing = fun(Function, Args) -> show(ets, Function, [T | Args], Order) end,
    Ordered = Kind =:= ordered_set,
    case below(30) of
        0 -> Ets(insert_new, [rows()]);
        1 -> Ets(lookup, [key()]);
        2 -> Ets(member, [key()]);
        3 -> Ets(lookup_element, [key(), position() | some(1, fun key/0)]);
        4 -> Ets(pick([take, delete]), [key()]);
        5 -> Ets(delete_object, [row()]);
        6 -> Ets(update_counter, [key(), increment() | some(1, fun default/0)]);
        7 -> Ets(update_element, [key(), change() | some(1, fun default/0)]);
        8 -> Listing(tab2list, []);
        9 -> Listing(pick([match, match_object]), [head()]);
        10 -> Listing(pick([select, select_reverse]), [clauses()]);
        11 -> Ets(pick([select_count, select_delete]), [clauses()]);
        12 -> Ets(select_replace, [clauses()]);
        13 -> show(?MODULE, chunks, [pick([select, select_reverse]), [T, clauses(), limit()]], Order);
        14 -> show(?MODULE, chunks, [pick([match, match_object]), [T, head(), limit()]], Order);
        15 -> show(?MODULE, walk, [T | pick([[first, next], [last, prev]])], Order);
        16 when Ordered -> Ets(pick([next, prev, next_lookup, prev_lookup]), [key()]);
        17 when Ordered -> Ets(pick([first_lookup, last_lookup]), []);
        18 when Ordered -> Ets(slot, [below(6) - 1]);
        16 -> Ets(next, [absent]);
        19 -> Ets(info, [pick([size, fixed, type, heir, protection, nope, 1])]);
        20 -> Ets(safe_fixtable, [pick([true, false, false, 1])]);
        21 -> Ets(setopts, [pick([{heir, none}, [{heir, self(), 1}], {protection, public}, [x], []])]);
        22 -> Ets(rarely([delete_all_objects], is_compiled_ms), []);
        _ -> Ets(insert, [rows()])
    end.

chunks(Function, Args) ->
    case apply(ets, Function, Args) of
        '$end_of_table' -> [];
        {Items, Continuation} -> Items ++ chunks(Function, [ets:repair_continuation(Continuation, source(Function, Args))])
    end.

source(_, [_]) -> get(source);
source(Function, [_, Given, _]) ->
    put(source, case Function of
        match -> [{Given, [], ['$$']}];
        match_object -> [{Given, [], ['$_']}];
        _ -> Given
    end),
    get(source).

walk(T, First, Next) -> keys(T, ets:First(T), Next).

keys(_, '$end_of_table', _) -> [];
keys(T, Key, Next) -> [Key | keys(T, ets:Next(T, Key), Next)].

specification() ->
    Object = {key(), pick([true, false, 2, <<"ab">>, -2.5])},
    Head = rarely([head(), #{'_' => 1}], {'$1', '$2'}),
    Spec = [{Head, rarely([x], some(1, fun() -> expression(1) end)), rarely([x, []], [expression(2)])}],
    show(erlang, match_spec_test, [Object, Spec, table], fun({error, _}) -> error; (Ok) -> Ok end),
    case show(ets, match_spec_compile, [Spec]) of
        failed -> ok;
        Compiled -> show(ets, match_spec_run, [[Object, x], Compiled])
    end.

expression(0) ->
    rarely(['$3', {}, {const}, {self, 1}, {nope}],
           pick(['$1', '$2', '$2', '$_', '$$', 1, 2, true, false, k, {const, {a}}, {self}, {node}]));
expression(Depth) ->
    E = fun() -> expression(below(Depth)) end,
    any([fun() -> {pick([abs, hd, tl, length, size, round, trunc, float, floor, ceil, 'not', '-', 'bnot',
                         byte_size, bit_size, map_size, tuple_size, is_atom, is_list, is_map, is_number,
                         is_boolean, is_bitstring, is_function]), E()} end,
         fun() -> {pick(['+', '*', '/', 'div', 'rem', 'band', 'bsl', '==', '=:=', '/=', '<', '>=', 'xor',
                         element, map_get, is_map_key, min, max, is_function]), E(), E()} end,
         fun() -> {pick([is_record, binary_part, is_integer]), E(), E(), E()} end,
         fun() -> list_to_tuple([pick(['and', 'or', 'andalso', 'orelse']) | some(3, E)]) end,
         fun() -> pick([{list_to_tuple(some(2, E))}, [E() | E()], #{k => E()}]) end]).

array() ->
    Number = fun() -> pick([0, 1, -1, 7, x, 1 bsl 63, (1 bsl 63) - 1, -1 bsl 63, (1 bsl 64) - 1, 1 bsl 64]) end,
    Size = rarely([0, -1, x, 1 bsl 62, 1 bsl 70], 2),
    {Module, Options, Calls} = pick([
        {atomics, pick([[], [{signed, false}], [x]]),
         [{get, 0}, {put, 1}, {add, 1}, {add_get, 1}, {sub_get, 1}, {exchange, 1}, {compare_exchange, 2}]},
        {counters, pick([[], [write_concurrency]]), [{get, 0}, {put, 1}, {add, 1}, {sub, 1}]}]),
    Array = show(Module, new, [Size, Options]),
    show(Module, info, [Array], fun(Info) -> maps:remove(memory, Info) end),
    times(40, fun() ->
        {Function, More} = pick(Calls),
        show(Module, Function, [Array, rarely([0, 3, x], 1) | times(More, Number)])
    end).
