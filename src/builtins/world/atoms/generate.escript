#!/usr/bin/env escript
%% Writes booted.jsonl: the atoms that a system has once it has booted, and nothing more.
%%
%%     escript generate.escript ERL... > booted.jsonl
%%
%% Give it the `erl` of each release. A line is `[Releases, Atoms]`, for the atoms that just those have.

main(Erls) ->
    io:setopts([{encoding, unicode}]),
    Pairs = [{Atom, Release} || Erl <- Erls, {Release, Atoms} <- [booted(Erl)], Atom <- Atoms],
    Groups = grouped([{Releases, Atom} || {Atom, Releases} <- grouped(Pairs)]),
    [io:format("[~w,[~ts]]~n", [Releases, lists:join(",", [json(Atom) || Atom <- Atoms])])
     || {Releases, Atoms} <- Groups].

grouped(Pairs) ->
    Groups = maps:groups_from_list(fun({K, _}) -> K end, fun({_, V}) -> V end, lists:usort(Pairs)),
    lists:sort(maps:to_list(Groups)).

%% Only a crash dump lists the atoms. A module asks for it, since -eval would load the interpreter.
booted(Erl) ->
    Folder = string:trim(os:cmd("mktemp -d")),
    Probe = "-module(probe). -export([start/0]). start() -> halt(erlang:system_info(otp_release)).\n",
    ok = file:write_file(filename:join(Folder, "probe.erl"), Probe),
    run(filename:join(filename:dirname(Erl), "erlc"), ["probe.erl"], Folder),
    run(Erl, ["-noshell", "-s", "probe"], Folder),
    {ok, Dump} = file:read_file(filename:join(Folder, "erl_crash.dump")),
    ok = file:del_dir_r(Folder),
    {match, [Release]} = re:run(Dump, "Slogan: (\\d+)", [{capture, [1], list}]),
    [_, Section] = string:split(Dump, "\n=atoms\n"),
    [Listed, _] = string:split(Section, "\n=end"),
    Atoms = [Atom || Line <- string:split(Listed, "\n", all), Atom <- atom(Line)],
    {list_to_integer(Release), Atoms -- ["probe"]}.

run(Program, Arguments, Folder) ->
    Options = [{args, Arguments}, {cd, Folder}, exit_status, stderr_to_stdout],
    Port = open_port({spawn_executable, Program}, Options),
    receive {Port, {exit_status, _}} -> ok end.

%% The dump quotes an atom as the source does, but leaves reserved words bare.
atom(<<"'", _/binary>> = Line) ->
    case erl_scan:string(unicode:characters_to_list(Line)) of
        {ok, [{atom, _, Atom}], _} -> [atom_to_list(Atom)];
        _ -> []
    end;
atom(Line) -> [unicode:characters_to_list(Line)].

json(Text) -> [$", [escaped(Character) || Character <- Text], $"].

escaped(C) when C < $\s; C == $"; C == $\\ -> io_lib:format("\\u~4.16.0b", [C]);
escaped(C) -> C.
