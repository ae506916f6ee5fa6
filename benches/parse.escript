#!/usr/bin/env escript
%% `write FILE` writes the Core Erlang of OTP's erl_parse.
%% `time FILE` prints the seconds that core_scan and core_parse take over a file that is already read.
-mode(compile).

main(["write", File]) ->
    {ok, {_, [{abstract_code, {_, Forms}}]}} = beam_lib:chunks(code:which(erl_parse), [abstract_code]),
    {ok, _, Core} = compile:forms(Forms, [to_core, binary]),
    ok = file:write_file(File, unicode:characters_to_binary(core_pp:format(Core)));
main(["time", File]) ->
    {ok, Bytes} = file:read_file(File),
    Text = unicode:characters_to_list(Bytes),
    ok = code:ensure_modules_loaded([core_scan, core_parse, cerl]),
    {Microseconds, {ok, _}} = timer:tc(fun() ->
        {ok, Tokens, _} = core_scan:string(Text),
        core_parse:parse(Tokens)
    end),
    io:format("~.6f~n", [Microseconds / 1.0e6]).
