%% Turns .erl and .beam files into Core Erlang for framestep, until its input closes.
%%
%% A request is a packet of UTF-8 fields, each ended by a zero byte: a folder for the
%% answer, a working folder, a verb and its arguments. The answer is the file `facts`,
%% with keys and values in the same form, and on success the file `core`. Errors go to
%% standard output, where a line with a zero byte alone ends every answer.
-module(framestep_driver).

-export([serve/0, parse_transform/2]).

-define(SECONDS_ALLOWED, 120).

serve() ->
    code:del_path("."),
    io:setopts([{encoding, unicode}]),
    Input = open_port({fd, 0, 1}, [in, binary, eof, {packet, 4}]),
    answered(Input).

answered(Input) ->
    io:put_chars([$\n, 0, $\n]),
    receive
        {Input, eof} -> halt();
        {Input, {data, Request}} -> await(spawn_monitor(fun() -> work(Request) end), Input)
    end.

await({Worker, Monitor}, Input) ->
    receive
        {Input, eof} -> halt();
        {'DOWN', Monitor, _, _, normal} -> ok;
        {'DOWN', Monitor, _, _, killed} -> io:put_chars("the compiler ran out of memory");
        {'DOWN', Monitor, _, _, Reason} -> io:format("the compiler crashed: ~tP", [Reason, 20])
    after ?SECONDS_ALLOWED * 1000 ->
        exit(Worker, kill),
        io:format("the compiler did not finish in ~w seconds", [?SECONDS_ALLOWED])
    end,
    answered(Input).

work(Request) ->
    Fields = lists:droplast(binary:split(Request, <<0>>, [global])),
    [Answers, Folder, Verb | Arguments] = [unicode:characters_to_list(Field) || Field <- Fields],
    _ = file:set_cwd(Folder),
    {Facts, Core} = try answer(Verb, Arguments)
                    catch
                        throw:{refused, Format, Values} -> io:format(Format, Values), {[], none};
                        error:Reason:Trace -> exit({Reason, hd(Trace)})
                    end,
    Text = [[atom_to_list(Key), 0, Value, 0] || {Key, Value} <- Facts],
    ok = file:write_file(filename:join(Answers, "facts"), unicode:characters_to_binary(Text)),
    Core =:= none orelse (ok = file:write_file(filename:join(Answers, "core"), Core)).

answer("erl", [Pass, File, Name | Flags]) ->
    Options = [list_to_atom(Pass), binary, no_spawn_compiler_process, {parse_transform, ?MODULE}
               | without_redefinitions([option(Flag) || Flag <- Flags])],
    case framestep_inputs:of_call(fun() -> framestep_transforms:compile(File, [{source, Name} | Options]) end) of
        {{ok, _, Core}, Inputs} ->
            {Inputs ++ framestep_transforms:inputs() ++ included(get(forms)) ++ parts(Core, get(forms)), print(Core, get(forms))};
        {error, _} ->
            %% Under its own name, as the compiler opens the file again to quote it.
            compile:noenv_file(File, [report_errors | Options]),
            {included(get(forms)), none}
    end;
answer("beam", [Pass, File | ElixirFolder]) ->
    code:add_pathsz(ElixirFolder),
    {Module, Backend, Data, Info} = debug_info(File),
    case code:ensure_loaded(Backend) of
        {module, _} ->
            %% Elixir works out such calls as URI.parse/1 of a constant, and they read its settings.
            Backend =:= elixir_erl andalso application:ensure_all_started(elixir),
            Forms = forms(Backend:debug_info(erlang_v1, Module, Data, [])),
            Given = proplists:get_value(options, Info, []),
            Options = [list_to_atom(Pass), binary, report_errors | [export_all || lists:member(export_all, Given)]],
            case compile:noenv_forms(Forms, Options) of
                {ok, _, Core} -> {source(File, Forms, Info) ++ parts(Core, Forms), print(Core, Forms)};
                error -> {[], none}
            end;
        {error, _} -> {[{needs, atom_to_list(Backend)}], none}
    end;
answer("survey", [Root, Profile, Built]) ->
    {Facts, Inputs} = framestep_inputs:of_call(fun() -> framestep_rebar:survey(Root, list_to_atom(Profile), Built) end),
    {Inputs, unicode:characters_to_binary([[atom_to_list(Key), 0, Value, 0] || {Key, Value} <- Facts])};
answer("exports", [Module]) ->
    {[{export, io_lib:format("~ts/~w", [Function, Arity])}
      || {Function, Arity} <- (list_to_atom(Module)):module_info(exports)], <<>>}.

%%% Source files

option("escript") -> framestep_escript;
option("I" ++ Folder) -> {i, Folder};
option("T" ++ File) -> {framestep_modules, File};
option("O" ++ Text) -> term(Text);
option("D" ++ Definition) ->
    case string:split(Definition, "=") of
        [Name, Text] when Text =/= "" ->
            try
                {d, list_to_atom(Name), term(Text)}
            catch
                error:_ -> throw({refused, "in -D ~ts, the value is not an Erlang term", [Definition]})
            end;
        [Name | _] -> {d, list_to_atom(Name)}
    end.

term(Text) ->
    {ok, Tokens, End} = erl_scan:string(Text),
    {ok, Term} = erl_parse:parse_term(Tokens ++ [{dot, erl_anno:new(End)}]),
    Term.

%% A macro that the command line defines is not defined again by the project.
without_redefinitions([Option | Options]) when element(1, Option) =:= d ->
    IsOther = fun(It) -> not is_tuple(It) orelse element(1, It) =/= d orelse element(2, It) =/= element(2, Option) end,
    [Option | without_redefinitions(lists:filter(IsOther, Options))];
without_redefinitions([Option | Options]) -> [Option | without_redefinitions(Options)];
without_redefinitions([]) -> [].

%% It is the way to see what the preprocessor made.
parse_transform(Forms, Options) ->
    put(forms, Forms),
    case lists:member(framestep_escript, Options) of
        true -> exporting_main(Forms);
        false -> Forms
    end.

exporting_main(Forms) ->
    Main = [{main, 1} || {function, _, main, 1, _} <- Forms]
        -- lists:append([Exports || {attribute, _, export, Exports} <- Forms]),
    lists:flatmap(fun({attribute, At, module, _} = Form) -> [Form, {attribute, At, export, Main}];
                     (Form) -> [Form]
                  end, Forms).

included(undefined) -> [];
included(Forms) -> [{included, File} || File <- lists:usort(files(Forms)) -- [main_file(Forms)]].

%% The other files that functions come from.
parts(Core, Forms) -> [{part, File} || File <- framestep_printer:files(Core) -- [main_file(Forms)], is_list(File)].

files(Forms) -> [File || {attribute, _, file, {File, _}} <- Forms].

main_file(Forms) -> hd(files(Forms) ++ [none]).

print(Core, Forms) -> framestep_printer:module(Core, main_file(Forms), strings(Forms, #{})).

strings({string, _, Text}, Found) when is_list(Text) ->
    case io_lib:printable_latin1_list(Text) andalso lists:all(fun(Char) -> Char < 127 end, Text) of
        true -> Found#{Text => true};
        false -> Found
    end;
strings(Tuple, Found) when is_tuple(Tuple) -> strings(tuple_to_list(Tuple), Found);
strings([Head | Tail], Found) -> strings(Tail, strings(Head, Found));
strings(_Leaf, Found) -> Found.

%%% Compiled files

debug_info(File) ->
    {ok, Bytes} = file:read_file(File),
    case catch beam_lib:chunks(Bytes, [debug_info, compile_info], [allow_missing_chunks]) of
        {ok, {Module, [{_, {debug_info_v1, Backend, Data}}, {_, Info}]}} ->
            {Module, Backend, Data, if is_list(Info) -> Info; true -> [] end};
        {ok, _} -> forms(missing);
        {error, _, {key_missing_or_invalid, _, _}} -> throw({refused, "its debug info is encrypted", []});
        _ -> throw({refused, "it is damaged, or not a BEAM file", []})
    end.

forms({ok, Forms}) -> Forms;
forms(_Missing) -> throw({refused, "it has no debug info: compile it with `erlc +debug_info`, or name its source", []}).

%% The source, if it is found where it was compiled or near the .beam, and has not changed.
source(Beam, Forms, Info) ->
    Recorded = [File || {source, File} <- Info, is_list(File)] ++ lists:sublist(files(Forms), 1),
    Near = [filename:join([filename:dirname(Beam), Folder, filename:basename(File)])
            || File <- Recorded, Folder <- [".", "../src"]],
    Candidates = lists:usort([filename:absname(File) || File <- Recorded ++ Near]),
    [{file, File} || File <- Candidates]
        ++ [{source, File} || File <- Candidates, filelib:is_regular(File), is_source(File, Beam, Forms, Info)].

is_source(File, Beam, Forms, Info) ->
    case filename:extension(File) of
        ".erl" ->
            Options = proplists:get_value(options, Info, []),
            Macros = [Name || {d, Name} <- Options] ++ [{Name, Value} || {d, Name, Value} <- Options],
            Includes = [filename:join(filename:dirname(File), "../include") | [Folder || {i, Folder} <- Options]],
            case epp:parse_file(File, [{source_name, main_file(Forms)}, {includes, Includes}, {macros, Macros}]) of
                {ok, Fresh} -> functions(Fresh) =/= [] andalso functions(Fresh) -- functions(Forms) =:= [];
                {error, _} -> false
            end;
        _ -> filelib:last_modified(File) =< filelib:last_modified(Beam)
    end.

functions(Forms) ->
    [erl_parse:map_anno(fun erl_anno:line/1, Form) || {function, _, _, _, _} = Form <- Forms].
