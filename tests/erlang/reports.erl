%% Formatted output.
-module(reports).
-compile([export_all, nowarn_export_all]).

table() ->
    Rows = [{apple, 3, 0.5}, {watermelon, 12, 3.255}],
    [io:format("~-8s|~4b|~7.2f~n", [Name, Count, Price]) || {Name, Count, Price} <- Rows].

bases() -> io:fwrite("~.2B ~8.16.0b ~.16X ~.8#~n", [5, 255, -255, "0x", 8]).
unicode() -> io:format(standard_io, "~ts ~tc ~tp ~p~n", [<<"añ€"/utf8>>, $λ, 'λ', 'λ']).
pieces() -> io:put_chars(["a", $b, <<"c">>]), io:nl(), io:write({"d"}).
text() -> lists:flatten(io_lib:format("~w ~p ~P", ["ab", "ab", lists:seq(1, 9), 4])).
wrapped() -> io:format("tree: ~p~n", [tree(3)]).
tree(0) -> #{name => <<"leaf">>, weights => [1.5, 2]};
tree(N) -> {node, N, tree(N - 1), tree(N - 1)}.

too_few_arguments() -> io:format("before~n"), [io:format(Format, []) || Format <- ["~w"]].
