#!/usr/bin/env escript
%% Calls each exported function of arity 0 in a .beam file, in a process of its own.
%% Prints three fields for each: its output, its name and its outcome.
-mode(compile).

-define(SEPARATOR, [16#F8FF, $|]).

main([File]) ->
    io:setopts([{encoding, unicode}]),
    code:add_patha(filename:dirname(File)),
    %% Without its Meta chunk, a module that uses `maybe` loads with no change to how atoms print.
    {ok, Module, Chunks} = beam_lib:all_chunks(File),
    {ok, Code} = beam_lib:build_module(lists:keydelete("Meta", 1, Chunks)),
    {module, Module} = code:load_binary(Module, File, Code),
    [report(Module, F) || {F, 0} <- lists:sort(Module:module_info(exports)), F =/= module_info].

report(Module, Function) ->
    {Pid, Ref} = spawn_monitor(fun() -> exit(outcome(Module, Function)) end),
    Outcome =
        receive
            {'DOWN', Ref, _, _, Text} -> Text
        after 20000 ->
            exit(Pid, kill),
            "timeout"
        end,
    io:put_chars([?SEPARATOR, atom_to_list(Function), ?SEPARATOR, Outcome, ?SEPARATOR]).

outcome(Module, Function) ->
    try Module:Function() of
        Value -> ["value ", spell(Value)]
    catch
        Class:Reason -> ["exception ", spell(Class), " ", spell(Reason)]
    end.

%% From OTP 26 the order of atom keys must be asked for.
spell(Term) ->
    Format = case erlang:system_info(otp_release) of "25" -> "~tw"; _ -> "~tkw" end,
    io_lib:format(Format, [Term]).
