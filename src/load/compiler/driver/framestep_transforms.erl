%% Compiles and loads the modules of a project that the compiler has to run: parse transforms, and
%% whatever they call. It is the error handler of the process that compiles.
-module(framestep_transforms).

-export([compile/2, inputs/0, undefined_function/3, undefined_lambda/3]).

%% As compile:noenv_file/2. The option {framestep_modules, File} names a list of each module's source
%% and options.
compile(File, Options) ->
    case lists:keyfind(framestep_modules, 1, Options) of
        {_, Table} ->
            put(?MODULE, Table),
            process_flag(error_handler, ?MODULE),
            with_transforms(File, Options);
        false -> compile:noenv_file(File, Options)
    end.

%% Only the compiler can tell which a module needs, and it names one at a time.
with_transforms(File, Options) ->
    case compile:noenv_file(File, [return_errors | Options]) of
        {error, [{_, [{_, compile, {undef_parse_transform, Module}}]}], _} ->
            case not erlang:module_loaded(Module) andalso load(Module) of
                {module, Module} -> with_transforms(File, Options);
                _ -> error
            end;
        {error, _, _} -> error;
        Compiled -> Compiled
    end.

%% A module that was loaded for an earlier request is not read again, but counts all the same.
inputs() -> [{file, File} || Table <- [get(?MODULE)], Table =/= undefined, File <- persistent_term:get(?MODULE, [])].

undefined_function(Module, Function, Args) ->
    code:ensure_loaded(Module) =:= {module, Module} orelse load(Module),
    error_handler:undefined_function(Module, Function, Args).

undefined_lambda(Module, Fun, Args) -> error_handler:undefined_lambda(Module, Fun, Args).

load(Module) ->
    {ok, Bytes} = file:read_file(get(?MODULE)),
    Underway = {?MODULE, Module},
    case lists:keyfind(Module, 1, binary_to_term(Bytes)) of
        {_, File, Options} ->
            erlang:module_loaded(Module) orelse put(Underway, true) =:= true orelse load(Module, File, Options);
        false -> false
    end.

load(Module, File, Options) ->
    {Beam, Files} = case filename:extension(File) of
                        ".beam" -> {element(2, file:read_file(File)), []};
                        _ -> compiled(Module, File, Options)
                    end,
    persistent_term:put(?MODULE, lists:usort([get(?MODULE), File | Files] ++ persistent_term:get(?MODULE, []))),
    code:load_binary(Module, File, Beam).

compiled(Module, File, Options) ->
    Own = [Option || Option <- Options, Option =/= {parse_transform, Module}],
    All = [binary, no_spawn_compiler_process, {parse_transform, framestep_driver} | Own],
    Forms = get(forms),
    case with_transforms(File, All) of
        {ok, _, Beam} -> {Beam, [filename:absname(Name) || {attribute, _, file, {Name, _}} <- put(forms, Forms)]};
        error ->
            compile:noenv_file(File, [report_errors | All]),
            throw({refused, "", []})
    end.
