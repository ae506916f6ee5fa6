%% Finds out all that a compilation depends on, by tracing it: what the preprocessor and any parse
%% transform look for, whether they find it or not.
-module(framestep_inputs).

-export([of_call/1]).

-define(READERS, [open, read_file, read_file_info, read_link_info]).

%% The result of Fun, and a {file, Path}, {folder, Path} or {variable, Name} for each of its inputs.
of_call(Fun) ->
    {Tracer, Monitor} = spawn_monitor(fun() -> collect([]) end),
    {module, _} = code:ensure_loaded(os),
    [erlang:trace_pattern({file, Name, '_'}, true, [local]) || Name <- [list_dir, list_dir_all | ?READERS]],
    erlang:trace_pattern({os, getenv, '_'}, true, [local]),
    erlang:trace(self(), true, [call, set_on_spawn, {tracer, Tracer}]),
    try Fun() of
        Result ->
            Delivered = erlang:trace_delivered(all),
            receive {trace_delivered, all, Delivered} -> Tracer ! done end,
            receive
                {'DOWN', Monitor, _, _, {calls, Calls}} ->
                    {Result, lists:flatmap(fun input/1, lists:usort(Calls)) ++ tools()}
            end
    after
        exit(Tracer, kill)
    end.

collect(Calls) ->
    receive
        {trace, _, call, {Module, Name, [First | _]}} -> collect([{Module, Name, First} | Calls]);
        done -> exit({calls, Calls});
        _ -> collect(Calls)
    end.

input({Module, Name, Argument}) ->
    try {Module, lists:member(Name, ?READERS), text(Argument)} of
        {os, _, Variable} -> [{variable, Variable}];
        {file, true, Path} -> [{file, filename:absname(Path)}];
        {file, false, Path} -> [{folder, filename:absname(Path)}]
    catch
        error:_ -> []
    end.

text(Name) ->
    Text = unicode:characters_to_list(filename:flatten(Name)),
    false = lists:member(0, Text),
    Text.

%% Code from outside OTP that the compiler has run, such as a parse transform, and each place where
%% another module of its name could turn up.
tools() ->
    Folders = [Folder || Folder <- code:get_path(), not lists:prefix(code:root_dir(), Folder)],
    [{file, filename:join(Folder, filename:basename(File))}
     || {_, File} <- code:all_loaded(), is_list(File), lists:member(filename:dirname(File), Folders),
        Folder <- Folders].
