%% Reads a project as rebar3 would, and says how each of its modules is compiled.
%%
%% It writes only into the folder Built: for each application `lib/NAME` with its .app file and links
%% to its folders, what yecc and leex generate, and `modules`, for those who need a parse transform.
-module(framestep_rebar).

-export([survey/3]).

%% Its role is project, checkout or dependency.
-record(app, {name, folder, role, config, resource}).

survey(Root, Profile, Built) ->
    Top = config(Root, Profile),
    Own = own_applications(Root, Top, Profile),
    Wanted = needs(Top) ++ lists:append([needs(Config) || #app{config = Config} <- Own]),
    Apps = with_dependencies(Wanted, Own, Root, Top, Profile),
    Lib = filename:join(Built, "lib"),
    Groups = [{App, options(App, Profile, Lib), sources(App, Profile, Built)} || App <- Apps ++ rest(Root, Top, Own)],
    refuse_namesakes([File || {#app{role = project}, _, {Sources, Tests}} <- Groups, File <- Sources ++ Tests]),
    Table = filename:join(Built, "modules"),
    write(Table, term_to_binary([{module_of(File), File, Options}
                                 || {_, Options, {Sources, Tests}} <- Groups, File <- Sources ++ Tests])),
    Resources = [{App, resource(App, Sources)} || {#app{name = Name} = App, _, {Sources, _}} <- Groups, Name =/= none],
    Modules = [{Name, [module_of(File) || File <- Sources ++ Tests]}
               || {#app{name = Name, role = project}, _, {Sources, Tests}} <- Groups],
    lists:append([[{application, install(App, Keys, Lib)} || {App, Keys} <- Resources],
                  lists:append([members(Group, Table) || Group <- Groups]),
                  principal(Modules),
                  configuration(Root, Top, Profile, Resources),
                  tested(Top, Modules),
                  [{settings, spelled(settings(Top))}],
                  lists:usort(lists:append([unheeded(Config) || Config <- [Top | [C || #app{config = C} <- Own]]]))]).

members({#app{role = Role}, Options, {Sources, Tests}}, Table) ->
    [{owner, case Role of dependency -> "dependency"; _ -> "user" end}, {flag, ["T", Table]}]
        ++ [{flag, ["O", spelled(Option)]} || Option <- Options]
        ++ [{module, File} || File <- Sources ++ Tests].

%%% Configuration files

config(Folder, Profile) ->
    File = filename:join(Folder, "rebar.config"),
    Config = scripted(File, consult(File)),
    merge(Config, get(Profile, get(profiles, Config, []), [])).

consult(File) ->
    case file:consult(File) of
        {ok, Terms} -> Terms;
        {error, enoent} -> [];
        {error, Why} -> refuse("cannot read ~ts: ~ts", [File, file:format_error(Why)])
    end.

scripted(File, Terms) ->
    Script = File ++ ".script",
    case filelib:is_regular(Script) of
        false -> Terms;
        true ->
            {ok, Here} = file:get_cwd(),
            ok = file:set_cwd(filename:dirname(File)),
            try file:script(Script, [{'CONFIG', Terms}, {'SCRIPT', Script}]) of
                {ok, New} when is_list(New) -> New;
                {ok, New} -> [New];
                {error, Why} -> refuse("cannot run ~ts: ~ts", [Script, file:format_error(Why)])
            after
                file:set_cwd(Here)
            end
    end.

%% Lists are joined, and any other value is replaced.
merge(Config, More) ->
    lists:foldl(fun({Key, New}, Merged) ->
                        Old = get(Key, Merged, []),
                        Value = case is_options(Old) andalso is_options(New) of
                                    true -> New ++ (Old -- New);
                                    false -> New
                                end,
                        lists:keystore(Key, 1, Merged, {Key, Value});
                   (_, Merged) -> Merged
                end, Config, More).

is_options(Value) -> Value =:= [] orelse (is_list(Value) andalso not is_integer(hd(Value))).

get(Key, Config, Default) -> proplists:get_value(Key, Config, Default).

overridden(Name, Config, Top) ->
    Change = fun(override, Pairs, Old) -> Pairs ++ [Pair || {Key, _} = Pair <- Old, not lists:keymember(Key, 1, Pairs)];
                (add, Pairs, Old) -> merge(Old, Pairs);
                (del, Pairs, Old) -> [{Key, get(Key, Old, []) -- Values} || {Key, Values} <- Pairs] ++ Old
             end,
    lists:foldl(fun({How, Pairs}, Old) -> Change(How, Pairs, Old);
                   ({How, Whom, Pairs}, Old) when Whom =:= Name -> Change(How, Pairs, Old);
                   (_, Old) -> Old
                end, Config, get(overrides, Top, [])).

unheeded(Config) ->
    IsOfBuild = fun(Hook) -> lists:member(element(tuple_size(Hook) - 1, Hook), [compile, eunit, erlc_compile]) end,
    Hooks = get(pre_hooks, Config, []) ++ get(post_hooks, Config, [])
        ++ lists:append([Some || {_, Some} <- get(provider_hooks, Config, [])]),
    [{warning, "the hooks in rebar.config are not run: if they generate code, run `rebar3 compile` first"}
     || lists:any(IsOfBuild, Hooks)].

%%% Applications

own_applications(Root, Top, Profile) ->
    Folders = lists:append([matching(Root, Pattern) || Pattern <- get(project_app_dirs, Top, ["apps/*", "lib/*", "."])]),
    Own = fun(Folder) when Folder =:= Root -> Top;
             (Folder) -> merge([Pair || {Key, _} = Pair <- Top, Key =/= deps], config(Folder, Profile))
          end,
    Apps = [application(Folder, project, Own(Folder)) || Folder <- Folders],
    [App#app{name = case Name of none -> list_to_atom(filename:basename(Folder)); _ -> Name end}
     || #app{name = Name, folder = Folder} = App <- Apps,
        Name =/= none orelse filelib:is_dir(filename:join(Folder, "src"))].

matching(Root, ".") -> [Root];
matching(Root, Pattern) ->
    [Folder || Name <- filelib:wildcard(Pattern, Root), Folder <- [filename:join(Root, Name)], filelib:is_dir(Folder)].

%% An umbrella may have tests of its own.
rest(Root, Top, Own) ->
    [#app{name = none, folder = Root, role = project, config = Top} || not lists:keymember(Root, #app.folder, Own)].

application(Folder, Role, Config) ->
    In = fun(Inside, Ending) -> [File || File <- entries(filename:join(Folder, Inside)), lists:suffix(Ending, File)] end,
    Files = lists:append([In(Inside, ".app.src") || Inside <- source_folders(Config)]) ++ In("ebin", ".app"),
    App = #app{name = none, folder = Folder, role = Role, config = Config, resource = []},
    case Files of
        [] -> App;
        [File | _] ->
            case scripted(File, consult(File)) of
                [{application, Name, Keys}] -> App#app{name = Name, resource = Keys};
                _ -> refuse("~ts does not describe an application", [File])
            end
    end.

needs(Config) -> [if is_tuple(Dependency) -> element(1, Dependency); true -> Dependency end || Dependency <- get(deps, Config, [])].

with_dependencies([], Apps, _, _, _) -> Apps;
with_dependencies([Name | Names], Apps, Root, Top, Profile) ->
    case lists:keymember(Name, #app.name, Apps) of
        true -> with_dependencies(Names, Apps, Root, Top, Profile);
        false ->
            App = dependency(Name, Root, Top, Profile),
            %% One that Mix builds names its own only there.
            Started = [Other || Other <- get(applications, App#app.resource, []), places(Other, Root, Top, Profile) =/= []],
            with_dependencies(Names ++ needs(App#app.config) ++ Started, Apps ++ [App], Root, Top, Profile)
    end.

places(Name, Root, Top, Profile) ->
    Base = get(base_dir, Top, "_build"),
    Places = [{checkout, [get(checkouts_dir, Top, "_checkouts")]}, {dependency, [Base, Profile, "lib"]},
              {dependency, [Base, default, "lib"]}, {dependency, ["deps"]}],
    [{Role, Folder} || {Role, Way} <- Places, Folder <- [filename:join([Root | Way] ++ [Name])], filelib:is_dir(Folder)].

dependency(Name, Root, Top, Profile) ->
    case places(Name, Root, Top, Profile) of
        [{Role, Folder} | _] ->
            (application(Folder, Role, overridden(Name, config(Folder, prod), Top)))#app{name = Name};
        [] ->
            refuse("the dependency ~ts is missing: run `rebar3 ~sget-deps`", [Name, ["as test " || Profile =:= test]])
    end.

resource(#app{resource = Keys}, Sources) ->
    Version = case get(vsn, Keys, none) of
                  [Digit | _] = Text when Digit >= $0, Digit =< $9 -> Text;
                  _ -> "0.0.0"
              end,
    Stated = lists:keystore(vsn, 1, Keys, {vsn, Version}),
    lists:keystore(modules, 1, Stated, {modules, [module_of(File) || File <- Sources]}).

install(#app{name = Name, folder = Folder}, Keys, Lib) ->
    Home = filename:join(Lib, Name),
    write(filename:join([Home, "ebin", atom_to_list(Name) ++ ".app"]),
          unicode:characters_to_binary([spelled({application, Name, Keys}), ".\n"])),
    [link(filename:join(Folder, Inside), filename:join(Home, Inside)) || Inside <- ["include", "priv", "src", "test"]],
    Home.

link(Target, Link) ->
    file:read_link(Link) =:= {ok, Target} orelse begin file:delete(Link), file:make_symlink(Target, Link) end.

%% Another run may be reading it. Looking at it makes it an input, so that its loss is noticed.
write(File, Bytes) ->
    case file:read_file(File) of
        {ok, Bytes} -> ok;
        _ ->
            Draft = File ++ "." ++ os:getpid(),
            ok = filelib:ensure_dir(File),
            ok = prim_file:write_file(Draft, Bytes),
            ok = file:rename(Draft, File)
    end.

%%% Modules

source_folders(Config) -> folders(src_dirs, Config, ["src"]).

folders(Key, Config, Default) ->
    case get(Key, Config, []) ++ get(Key, get(erl_opts, Config, []), []) of
        [] -> Default;
        Given -> [case Folder of {Name, _} -> Name; Name -> Name end || Folder <- Given]
    end.

%% The application's own modules, and those beside them, such as tests.
sources(#app{folder = Folder, role = Role, config = Config}, Profile, Built) ->
    Under = fun(Folders) -> erlang_files(lists:append([under(filename:join(Folder, It)) || It <- lists:usort(Folders)]), Built) end,
    Sources = Under(source_folders(Config)),
    Names = [module_of(File) || File <- Sources],
    %% What a plugin or another language's compiler has made.
    Beams = [File || Role =:= dependency, File <- entries(filename:join(Folder, "ebin")),
                     filename:extension(File) =:= ".beam", not lists:member(module_of(File), Names)],
    Extra = folders(extra_src_dirs, Config, []) ++ ["test" || Profile =:= test],
    {Sources ++ Beams, [File || Role =:= project, File <- Under(Extra) -- Sources]}.

erlang_files(Files, Built) ->
    Grammars = [File || File <- Files, lists:member(filename:extension(File), [".xrl", ".yrl"])],
    Outdone = [filename:rootname(File) ++ ".erl" || File <- Grammars],
    [generated(File, Built) || File <- Grammars] ++ [File || File <- Files -- Outdone, filename:extension(File) =:= ".erl"].

generated(Grammar, Built) ->
    File = filename:join([Built, "generated", filename:basename(filename:rootname(Grammar)) ++ ".erl"]),
    ok = filelib:ensure_dir(File),
    Result = case filename:extension(Grammar) of
                 ".xrl" -> leex:file(Grammar, [{scannerfile, File}, {report, false}, report_errors]);
                 ".yrl" -> yecc:file(Grammar, [{parserfile, File}, {report, false}, report_errors])
             end,
    Result =:= error andalso refuse("~ts does not compile", [Grammar]),
    filelib:is_regular(File),
    File.

%% A source is not looked at, so that editing it changes nothing here.
under(Folder) -> under(Folder, 16).

under(_, 0) -> [];
under(Folder, Depth) ->
    lists:append([case lists:member(filename:extension(Path), [".erl", ".hrl", ".xrl", ".yrl"]) of
                      true -> [Path];
                      false -> [File || not lists:suffix("_SUITE_data", Path), File <- under(Path, Depth - 1)]
                  end || Path <- entries(Folder)]).

entries(Folder) ->
    case file:list_dir(Folder) of
        {ok, Names} -> [filename:join(Folder, Name) || [First | _] = Name <- lists:sort(Names), First =/= $.];
        {error, _} -> []
    end.

module_of(File) -> list_to_atom(filename:basename(filename:rootname(File))).

refuse_namesakes(Files) ->
    lists:foldl(fun(File, Seen) ->
                        Module = module_of(File),
                        is_map_key(Module, Seen) andalso
                            refuse("the module ~ts is given twice, in ~ts and in ~ts", [Module, map_get(Module, Seen), File]),
                        Seen#{Module => File}
                end, #{}, Files).

options(#app{folder = Folder, role = Role, config = Config}, Profile, Lib) ->
    IsTested = Profile =:= test andalso Role =:= project,
    Given = get(erl_opts, Config, []) ++ [Option || IsTested, Option <- get(eunit_compile_opts, Config, [])],
    Own = lists:append([option(Option, Folder) || Option <- Given]),
    %% The first definition of a macro counts, and a second would be an error.
    {Defined, Others} = lists:partition(fun(Option) -> is_tuple(Option) andalso element(1, Option) =:= d end, Own),
    Macros = lists:ukeysort(2, Defined ++ [{d, Macro} || IsTested, Macro <- ['TEST', 'EUNIT']]),
    Sources = [filename:join(Folder, Inside) || Inside <- source_folders(Config) ++ ["test" || IsTested]],
    Headers = lists:usort([filename:dirname(File) || Inside <- Sources, File <- under(Inside), filename:extension(File) =:= ".hrl"]),
    Macros ++ Others ++ [{i, Include} || Include <- [filename:join(Folder, "include") | Headers] ++ [Folder, Lib]].

%% Only those that change the Core Erlang, or whether there is any.
option({platform_define, Pattern, Macro}, _) -> [{d, Macro} || is_platform(Pattern)];
option({platform_define, Pattern, Macro, Value}, _) -> [{d, Macro, Value} || is_platform(Pattern)];
option({i, Include}, Folder) -> [{i, filename:join(Folder, Include)}, {i, filename:absname(Include)}];
option(Option, _) when Option =:= export_all; Option =:= no_auto_import -> [Option];
option({Key, _}, _) when Key =:= src_dirs; Key =:= extra_src_dirs; Key =:= outdir; Key =:= inline -> [];
option(Option, _) when is_tuple(Option) -> [Option];
option(_, _) -> [].

is_platform(Pattern) ->
    Release = erlang:system_info(otp_release),
    {ok, Version} = prim_file:read_file(filename:join([code:root_dir(), "releases", Release, "OTP_VERSION"])),
    Platform = [string:trim(Version), $-, erlang:system_info(system_architecture), $-,
                integer_to_list(8 * erlang:system_info(wordsize))],
    re:run(Platform, Pattern, [{capture, none}]) =:= match.

principal(Modules) ->
    Named = [Name || {Name, Own} <- Modules, lists:member(Name, Own)],
    [{principal, atom_to_list(Module)} || Module <- lists:sublist(Named ++ lists:append([Own || {_, Own} <- Modules]), 1)].

%%% The environments of applications, and tests

%% rebar3 loads the applications that are configured, which gives them their defaults too.
configuration(Root, Top, Profile, Resources) ->
    Files = case Profile of
                test -> [File || {sys_config, Given} <- get(eunit_opts, Top, []),
                                 File <- case is_options(Given) of true -> Given; false -> [Given] end];
                default -> lists:sublist([File || {config, File} <- get(shell, Top, [])]
                                         ++ [File || {sys_config, File} <- get(relx, Top, [])]
                                         ++ [File || File <- ["config/sys.config"],
                                                     filelib:is_regular(filename:join(Root, File))], 1)
            end,
    Environments = lists:append([environments(Root, File, 8) || File <- Files]),
    Defaults = [{Name, get(env, Keys, [])} || {#app{name = Name}, Keys} <- Resources, lists:keymember(Name, 1, Environments)],
    [{configuration, [spelled([Environment]), "."]} || Environment <- Defaults ++ Environments].

environments(_, Name, 0) -> refuse("~ts includes itself", [Name]);
environments(Root, Name, Depth) ->
    File = filename:join(Root, case filename:extension(Name) of "" -> Name ++ ".config"; _ -> Name end),
    case consult(File) of
        [Entries] when is_list(Entries) ->
            lists:append([case Entry of {_, _} -> [Entry]; _ -> environments(Root, Entry, Depth - 1) end || Entry <- Entries]);
        [] -> [];
        _ -> refuse("~ts is not one list of applications and their environments", [File])
    end.

tested(Top, Modules) ->
    All = lists:append([Own || {_, Own} <- Modules]),
    With = fun(Module) -> [Module | [Tests || Tests <- All, atom_to_list(Tests) =:= atom_to_list(Module) ++ "_tests"]] end,
    Chosen = fun({module, Module}) -> With(Module);
                ({application, Name}) -> get(Name, Modules, []);
                (Module) when is_atom(Module) -> With(Module);
                (_) -> [[]]
             end,
    case lists:append([Chosen(Entry) || Entry <- lists:flatten([get(eunit_tests, Top, [])])]) of
        [] -> [{tested, atom_to_list(Module)} || Module <- All];
        Some ->
            case lists:member([], Some) of
                true -> [{warning, "eunit_tests in rebar.config names more than modules and applications, so all tests are run"}
                         | [{tested, atom_to_list(Module)} || Module <- All]];
                false -> [{tested, atom_to_list(Module)} || Module <- Some]
            end
    end.

settings(Top) -> maps:from_list([Option || {scale_timeouts, _} = Option <- get(eunit_opts, Top, [])]).

spelled(Term) -> io_lib:format("~tw", [Term]).

refuse(Format, Values) -> throw({refused, Format, Values}).
