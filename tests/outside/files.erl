%% Random calls on a few files and folders. It prints a line for each.
-module(files).
-export([main/1]).

-include_lib("kernel/include/file.hrl").

main(Seed) ->
    put(seed, Seed),
    %% Some calls crash a file's server, and the report has a time.
    logger:set_primary_config(level, none),
    lists:foldl(fun(_, Open) -> step(Open) end, [], lists:seq(1, 700)),
    ok.

number(Below) ->
    put(seed, (get(seed) * 1103515245 + 12345) rem (1 bsl 31)),
    get(seed) div 65536 rem Below.

pick(Items) -> lists:nth(number(length(Items)) + 1, Items).

%% The test makes old, dir, dir/old and link beforehand. No path leads out of the folder.
name() ->
    case number(25) of
        0 -> pick(["", 1, [0], "a/", "old/", "dir/.", "dir/../a", 'a', <<"b">>, ["d", [ir]]]);
        _ -> pick(["a", "b", "old", "dir", "dir/old", "dir/a", "a/b", "link", "link/old", "new", "new/a"])
    end.

data() -> pick([<<>>, "one\n", [<<"two\r\n">>, "three"], binary:copy(<<"x">>, 5000), bad]).

place() -> pick([0, 2, 7, 4095, -1, {cur, -2}, {cur, 3}, {eof, -1}, eof, bad]).

step(Open) ->
    case number(10) of
        N when N < 4; N > 4, Open =:= [] -> by_name(), Open;
        4 ->
            Modes = [Mode || Mode <- [read, write, append, raw, binary, read_ahead], number(2) =:= 0]
                ++ [exclusive || number(8) =:= 0],
            Name = name(),
            case file:open(Name, Modes) of
                {ok, File} -> show(open, [Name, Modes], ok), lists:sublist([File | Open], 3);
                Error -> show(open, [Name, Modes], Error), Open
            end;
        _ -> on_open(pick(Open)), Open
    end.

by_name() ->
    {F, Args} = pick([{read_file, [name()]}, {write_file, [name(), data()]}, {delete, [name()]},
                      {make_dir, [name()]}, {del_dir, [name()]}, {rename, [name(), name()]},
                      {list_dir, [name()]}, {read_link, [name()]}, {read_file_info, [name()]},
                      {read_link_info, [name()]}, {make_link, [name(), name()]},
                      {make_symlink, [pick(["a", "dir", "old"]), name()]}, {copy, ["old", "b"]},
                      {change_mode, [name(), pick([8#700, 8#755])]}]),
    show(F, Args, catch apply(file, F, Args)).

on_open(File) ->
    {F, Args} = pick([{read, [pick([0, 1, 5, 6000])]}, {read_line, []}, {write, [data()]},
                      {position, [place()]}, {pread, [number(9), number(9)]}, {truncate, []},
                      {pwrite, [number(9), data()]}, {sync, []}, {read_file_info, []}]
                     ++ [{close, []} || number(3) =:= 0]),
    show(F, Args, catch apply(file, F, [File | Args])).

show(F, Args, Result) -> io:format("~w ~W ~w~n", [F, Args, 12, plain(F, Result)]).

plain(_, {'EXIT', _}) -> exit;
plain(list_dir, {ok, Names}) -> lists:sort(Names);
plain(_, {ok, #file_info{type = directory}}) -> directory;
plain(_, {ok, #file_info{} = Info}) ->
    {Info#file_info.type, Info#file_info.size, Info#file_info.links, Info#file_info.mode band 8#170700};
plain(_, {ok, Data}) when byte_size(Data) > 20; length(Data) > 20 -> {iolist_size(Data), erlang:crc32(Data)};
plain(_, Result) -> Result.
