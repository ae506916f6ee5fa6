%% Strings, characters and atoms.
-module(texts).
-compile([export_all, nowarn_export_all]).

caesar() -> [rotate(C, 13) || C <- "Hello, World!"].
rotate(C, N) when C >= $a, C =< $z -> $a + (C - $a + N) rem 26;
rotate(C, N) when C >= $A, C =< $Z -> $A + (C - $A + N) rem 26;
rotate(C, _) -> C.

run_lengths() -> encode("aaabccdd").
encode([]) -> [];
encode([C | _] = Text) ->
    {Run, Rest} = lists:splitwith(fun(D) -> D =:= C end, Text),
    integer_to_list(length(Run)) ++ [C | encode(Rest)].

prefixes() -> [method(Line) || Line <- ["GET /", "PUT /a", "?"]].
method("GET " ++ Path) -> {get, Path};
method("PUT " ++ Path) -> {put, Path};
method(_) -> unknown.

escapes() -> {"\t\e\x{3bb}\101\^A", 'it\'s', 'a\\b', '日本', 'é', '', '\n'}.
conversions() ->
    {list_to_atom("a b"), atom_to_list(ok), list_to_integer("-42"), list_to_float("2.5e1"),
        integer_to_binary(255, 16), binary_to_atom(<<"λ"/utf8>>), iolist_to_binary([$a, ["b"] | <<"c">>])}.
not_a_number() -> [list_to_integer(Text) || Text <- ["1", "1x"]].
subtraction() -> [Word -- "ss" || Word <- ["mississippi"]].
accented_variables() -> [Ärlig + Aé || {Ärlig, Aé} <- [{1, 2}]].
