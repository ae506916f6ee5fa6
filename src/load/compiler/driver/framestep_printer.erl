%% Writes a Core Erlang module for people to read, with exact source lines.
%%
%% core_pp loses lines, and drifts to the right with every let. Here a node whose
%% line is not that of what encloses it gets a `%% Line N` comment if it opens a
%% line of text, and else a {'line', N} annotation. OTP's parser reads back the
%% same program as from core_pp.
-module(framestep_printer).

-export([module/3, files/1]).

-define(WIDTH, 64).

%% With a segment for each byte, a longer binary has more tokens than one function may.
-define(LONG_BINARY, 277777).

-record(at, {indent = 0, line = none, file, strings}).

%% Lines count in File, but in a function with a {'file', Name} annotation they count in that one.
%% Strings has the lists that were written as strings.
module(Module, File, Strings) ->
    At = #at{file = File, strings = Strings},
    Attributes = [[atom(cerl:concrete(Key)), " = ", inline(Value, deeper(At))]
                  || {Key, Value} <- cerl:module_attrs(Module), seen_at_run_time(cerl:concrete(Key))],
    ["module ", atom(cerl:concrete(cerl:module_name(Module))),
     " [", inlines(cerl:module_exports(Module), At), "]\n",
     "    attributes [", fill(Attributes, deeper(At)), "]\n",
     [[function(Definition, At), "\n"] || Definition <- cerl:module_defs(Module)],
     "end\n"].

%% The files that its functions come from.
files(Module) -> lists:usort([File || {_, Fun} <- cerl:module_defs(Module), {file, File} <- cerl:get_ann(Fun)]).

seen_at_run_time(Attribute) ->
    not lists:member(Attribute, [callback, compile, export_type, file, opaque,
                                 optional_callbacks, record, spec, type]).

function({Name, Fun} = Definition, At) ->
    case lists:keyfind(file, 1, cerl:get_ann(Fun)) of
        {file, File} when File =/= At#at.file, is_list(File) ->
            Quoted = unicode:characters_to_binary(io_lib:write_string(File)),
            Text = [block(Fun, deeper(At#at{file = File})), newline(At)],
            [newline(At), inline(Name, At), " = (", Text, "-| [{'file',", Quoted, "}] )"];
        _ -> definition(Definition, At)
    end.

definition({Name, Fun}, At) -> [newline(At), inline(Name, At), " =", block(Fun, deeper(At))].

%%% Placing a node

%% On a line of its own.
block(Node, At) ->
    case new_line(Node, At) of
        none -> [newline(At), marked(Node, At)];
        Line -> [newline(At), "%% Line ", integer_to_list(Line), newline(At), marked(Node, At#at{line = Line})]
    end.

%% Within a line. Plain data cannot fail, so its line is not worth the clutter.
inline(Node, At) ->
    case is_data(Node) orelse new_line(Node, At) of
        Line when is_integer(Line) ->
            annotated(bare(Node, At#at{line = Line}), [["{'line',", integer_to_list(Line), "}"] | marks(Node)]);
        _ -> marked(Node, At)
    end.

%% After a keyword, or below it if the node takes several lines.
operand(Node, At) ->
    case is_tall(Node) of
        true -> [block(Node, deeper(At)), newline(At)];
        false -> [" ", inline(Node, At), " "]
    end.

marked(Node, At) -> annotated(bare(Node, At), marks(Node)).

%% Without letrec_goto, erlc cannot compile the text. The other tells which clauses nobody wrote.
marks(Node) ->
    Mark = case cerl:type(Node) of clause -> compiler_generated; _ -> letrec_goto end,
    [atom(Mark) || lists:member(Mark, cerl:get_ann(Node))].

annotated(Text, []) -> Text;
annotated(Text, Annotations) -> ["( ", Text, " -| [", lists:join(",", Annotations), "] )"].

is_data(Node) -> lists:member(cerl:type(Node), [var, literal, tuple, cons, values, alias]).

is_tall(Node) -> lists:member(cerl:type(Node), ['let', seq, letrec, 'case', 'fun', 'try', 'catch', 'receive']).

new_line(Node, #at{line = Current} = At) ->
    case line(Node, At) of
        Current -> none;
        Line -> Line
    end.

%% A let or a do is on the line of what it evaluates first.
line(Node, At) ->
    First = case cerl:type(Node) of
                'let' -> line(cerl:let_arg(Node), At);
                seq -> line(cerl:seq_arg(Node), At);
                _ -> none
            end,
    case First of
        none -> own_line(cerl:get_ann(Node), At#at.file);
        _ -> First
    end.

own_line(Annotations, File) ->
    Lines = [Line || Line <- Annotations, is_integer(Line)]
        ++ [Line || {Line, Column} <- Annotations, is_integer(Line), is_integer(Column)],
    case lists:member({file, File}, Annotations) andalso Lines of
        [Line | _] when Line > 0 -> Line;
        _ -> none
    end.

%%% Each kind of node

bare(Node, At) -> bare(cerl:type(Node), Node, At).

bare(literal, Node, At) -> literal(cerl:concrete(Node), At);
bare(var, Node, _At) -> variable(cerl:var_name(Node));
bare(values, Node, At) -> values(cerl:values_es(Node), At);
bare(tuple, Node, At) -> ["{", inlines(cerl:tuple_es(Node), At), "}"];
bare(cons, Node, At) -> list(Node, [], At);
bare(alias, Node, At) -> [inline(cerl:alias_var(Node), At), " = ", inline(cerl:alias_pat(Node), At)];
bare(binary, Node, At) ->
    Segments = lists:zip(lists:seq(1, length(cerl:binary_segments(Node))), cerl:binary_segments(Node)),
    ["#{", fill([segment(Segment, Index, deeper(At)) || {Index, Segment} <- Segments], At), "}#"];
bare(record, Node, At) ->
    Base = cerl:record_arg(Node),
    IsFresh = cerl:is_literal(Base) andalso lists:member(cerl:concrete(Base), [ok, empty]),
    ["~", [inline(Base, At) || not IsFresh], "#", record_name(cerl:concrete(cerl:record_id(Node))),
     "{", fill([field(Field, deeper(At)) || Field <- cerl:record_es(Node)], At), "}"];
bare(map, Node, At) ->
    Base = cerl:map_arg(Node),
    IsFresh = cerl:is_literal(Base) andalso cerl:concrete(Base) =:= #{},
    ["~{", fill([pair(Pair, deeper(At)) || Pair <- cerl:map_es(Node)], At),
     [[" | ", inline(Base, At)] || not IsFresh], "}~"];
bare(apply, Node, At) -> ["apply ", inline(cerl:apply_op(Node), At), arguments(cerl:apply_args(Node), At)];
bare(call, Node, At) ->
    ["call ", inline(cerl:call_module(Node), At), ":", inline(cerl:call_name(Node), At),
     arguments(cerl:call_args(Node), At)];
bare(primop, Node, At) -> ["primop ", inline(cerl:primop_name(Node), At), arguments(cerl:primop_args(Node), At)];
bare('fun', Node, At) -> ["fun ", arguments(cerl:fun_vars(Node), At), " ->", block(cerl:fun_body(Node), deeper(At))];
bare('let', Node, At) ->
    ["let ", values(cerl:let_vars(Node), At), " =", operand(cerl:let_arg(Node), At), "in",
     block(cerl:let_body(Node), At)];
bare(seq, Node, At) ->
    First = cerl:seq_arg(Node),
    ["do", case is_tall(First) of true -> block(First, deeper(At)); false -> [" ", inline(First, At)] end,
     block(cerl:seq_body(Node), At)];
bare(letrec, Node, At) ->
    ["letrec", [definition(Definition, deeper(At)) || Definition <- cerl:letrec_defs(Node)],
     newline(At), "in", block(cerl:letrec_body(Node), At)];
bare('case', Node, At) ->
    ["case", operand(cerl:case_arg(Node), At), "of",
     [block(Clause, deeper(At)) || Clause <- cerl:case_clauses(Node)], newline(At), "end"];
bare(clause, Node, At) ->
    [values(cerl:clause_pats(Node), At), " when", operand(cerl:clause_guard(Node), At), "->",
     block(cerl:clause_body(Node), deeper(At))];
bare('try', Node, At) ->
    ["try", block(cerl:try_arg(Node), deeper(At)),
     newline(At), "of ", values(cerl:try_vars(Node), At), " ->", block(cerl:try_body(Node), deeper(At)),
     newline(At), "catch ", values(cerl:try_evars(Node), At), " ->", block(cerl:try_handler(Node), deeper(At))];
bare('catch', Node, At) -> ["catch", block(cerl:catch_body(Node), deeper(At))];
bare(_Rare, Node, _At) -> unicode:characters_to_binary(core_pp:format(Node)).

list(Node, Heads, At) ->
    case cerl:type(Node) of
        cons -> list(cerl:cons_tl(Node), [cerl:cons_hd(Node) | Heads], At);
        _ -> ["[", inlines(lists:reverse(Heads), At), [[" | ", inline(Node, At)] || not cerl:is_c_nil(Node)], "]"]
    end.

pair(Pair, At) ->
    Arrow = case cerl:concrete(cerl:map_pair_op(Pair)) of assoc -> " => "; exact -> " := " end,
    [inline(cerl:map_pair_key(Pair), At), Arrow, inline(cerl:map_pair_val(Pair), At)].

record_name([]) -> "/";
record_name({Module, Name}) -> [atom(Module), ":", atom(Name)];
record_name(Name) -> atom(Name).

field(Field, At) -> [inline(cerl:record_pair_key(Field), At), " = ", inline(cerl:record_pair_val(Field), At)].

%% An error names a segment by its number in the source, where a string is one.
segment(Segment, Index, At) ->
    Options = [cerl:bitstr_size(Segment), cerl:bitstr_unit(Segment),
               cerl:bitstr_type(Segment), cerl:bitstr_flags(Segment)],
    annotated(["#<", inline(cerl:bitstr_val(Segment), At), ">", arguments(Options, At)],
              [["{'segment',", integer_to_list(Number), "}"]
               || {segment, Number} <- cerl:get_ann(Segment), Number =/= Index]).

%% As core_pp spells them.
variable({Function, Arity}) -> [atom(Function), "/", integer_to_list(Arity)];
variable(Number) when is_integer(Number) -> ["_", integer_to_list(Number)];
variable(Name) ->
    case atom_to_binary(Name, utf8) of
        <<First, _/binary>> = Text when First >= $A, First =< $Z -> Text;
        <<"_", _/binary>> = Text -> ["_X", Text];
        Text -> ["_", Text]
    end.

literal(Atom, _At) when is_atom(Atom) -> atom(Atom);
literal(Number, _At) when is_number(Number) -> io_lib:write(Number);
literal([], _At) -> "[]";
literal(List, #at{strings = Strings}) when is_map_key(List, Strings) -> io_lib:write_string(List);
literal(List, At) when is_list(List) -> literal_list(List, [], At);
literal(Tuple, At) when is_tuple(Tuple) -> ["{", literals(tuple_to_list(Tuple), At), "}"];
literal(Map, At) when is_map(Map) ->
    Pairs = [[literal(Key, deeper(At)), " => ", literal(Value, deeper(At))] || {Key, Value} <- maps:to_list(Map)],
    ["~{", fill(Pairs, At), "}~"];
literal(Bits, At) when is_bitstring(Bits) ->
    Widest = if byte_size(Bits) > ?LONG_BINARY -> 1024; true -> 8 end,
    ["#{", fill(literal_segments(Bits, Widest), At), "}#"];
literal(Fun, _At) when is_function(Fun) ->
    [Module, Name, Arity] = [element(2, erlang:fun_info(Fun, Key)) || Key <- [module, name, arity]],
    ["fun ", atom(Module), ":", variable({Name, Arity})].

literal_list([Head | Tail], Heads, At) -> literal_list(Tail, [Head | Heads], At);
literal_list(Tail, Heads, At) ->
    ["[", literals(lists:reverse(Heads), At), [[" | ", literal(Tail, At)] || Tail =/= []], "]"].

literal_segments(<<>>, _Widest) -> [];
literal_segments(Bits, Widest) ->
    Size = min(Widest, bit_size(Bits)),
    <<Value:Size, Rest/bitstring>> = Bits,
    [["#<", integer_to_list(Value), ">(", integer_to_list(Size), ", 1, 'integer', ['unsigned', 'big'])"]
     | literal_segments(Rest, Widest)].

atom(Atom) -> unicode:characters_to_binary(io_lib:write_string(atom_to_list(Atom), $')).

%%% Layout

arguments(Nodes, At) -> ["(", inlines(Nodes, At), ")"].

values(Nodes, At) -> ["<", inlines(Nodes, At), ">"].

inlines(Nodes, At) -> fill([inline(Node, deeper(At)) || Node <- Nodes], At).

literals(Terms, At) -> fill([literal(Term, deeper(At)) || Term <- Terms], At).

%% Separates by commas: on this line if all fit, and else on as few lines below as will do.
fill(Texts, At) ->
    Items = [iolist_to_binary(Text) || Text <- Texts],
    case Items of
        [_] -> Items;
        _ -> case iolist_size(Items) + 2 * length(Items) =< ?WIDTH of
                 true -> lists:join(", ", Items);
                 false -> lists:join(",", wrap(Items, 0, newline(deeper(At))))
             end
    end.

wrap([Item | Items], Room, Newline) when byte_size(Item) + 2 =< Room ->
    [[" ", Item] | wrap(Items, Room - byte_size(Item) - 2, Newline)];
wrap([Item | Items], _Room, Newline) -> [[Newline, Item] | wrap(Items, ?WIDTH - byte_size(Item), Newline)];
wrap([], _Room, _Newline) -> [].

%% Indentation stops growing at some point, or deep nesting would make the text quadratic.
deeper(#at{indent = Indent} = At) -> At#at{indent = min(Indent + 2, 100)}.

newline(#at{indent = Indent}) -> [$\n, binary:copy(<<" ">>, Indent)].
