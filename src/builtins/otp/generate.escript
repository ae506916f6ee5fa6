#!/usr/bin/env escript
%% Prints the table of the release that runs it. Run it on a whole OTP (Debian: apt install erlang), or name
%% further folders of applications as arguments.

-mode(compile).

main(Folders) ->
    Beams = [Beam || Folder <- [code:lib_dir() | Folders],
                     Beam <- filelib:wildcard(filename:join(Folder, "*/ebin/*.beam"))],
    Modules = lists:ukeysort(1, [{list_to_atom(filename:basename(Beam, ".beam")), Beam} || Beam <- Beams]),
    Applications = maps:groups_from_list(fun application/1, fun({Module, _}) -> atom_to_list(Module) end, Modules),
    [line([Name, ":"], Members) || {Name, Members} <- lists:sort(maps:to_list(Applications))],
    [exports(Module, Beam) || {Module, Beam} <- Modules].

application({_Module, Beam}) ->
    hd(string:split(filename:basename(filename:dirname(filename:dirname(Beam))), "-")).

exports(Module, Beam) ->
    {ok, {_, [{exports, Written}]}} = beam_lib:chunks(Beam, [exports]),
    IsPreloaded = lists:member(Module, erlang:pre_loaded()),
    Exports = lists:usort(Written ++ [Export || IsPreloaded, Export <- Module:module_info(exports)]),
    Native = [{F, N} || {F, N} <- Exports, erlang:is_builtin(Module, F, N)],
    IsMuchUsed = lists:member(Module, [binary, io, io_lib, lists, maps, math, string, unicode]),
    [line(atom_to_list(Module),
          [[atom_to_list(F), "/", integer_to_list(N), ["*" || lists:member({F, N}, Native)]] || {F, N} <- Exports])
     || IsPreloaded orelse IsMuchUsed orelse Native =/= []].

line(Head, Words) -> io:put_chars([lists:join(" ", [Head | Words]), "\n"]).
