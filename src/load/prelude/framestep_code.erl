%% Stands in for the functions of `code` that ask the code server. Every module that can be found
%% counts as loaded.
-module(framestep_code).
-export([root_dir/0, lib_dir/0, lib_dir/1, lib_dir/2, priv_dir/1, compiler_dir/0, get_mode/0,
         get_path/0, set_path/1, set_path/2, add_path/1, add_path/2, add_patha/1, add_patha/2,
         add_pathz/1, add_pathz/2, add_paths/1, add_paths/2, add_pathsa/1, add_pathsa/2,
         add_pathsz/1, add_pathsz/2, del_path/1, del_paths/1, replace_path/2, replace_path/3,
         clear_cache/0, rehash/0, where_is_file/1, where_is_file/2, which/1, is_loaded/1,
         get_object_code/1, is_sticky/1]).

root_dir() ->
    case framestep_outside:installed(root) of
        false -> code_server:call({dir, root_dir});
        Root -> Root
    end.

lib_dir() -> root_dir() ++ "/lib".

lib_dir(App) when is_atom(App) -> lib_dir(atom_to_list(App));
lib_dir(App) when is_list(App) ->
    case [Folder || Ebin <- get_path(), {Name, Folder} <- [application(Ebin)], Name =:= App] of
        [[$/ | _] = Folder | _] -> Folder;
        [Folder | _] -> filename:absname(Folder);
        [] -> {error, bad_name}
    end.

lib_dir(App, Inside) when is_atom(App), is_atom(Inside) -> inside(lib_dir(App), atom_to_list(Inside)).

priv_dir(App) -> inside(lib_dir(App), "priv").

compiler_dir() -> lib_dir(compiler).

inside({error, _} = Error, _) -> Error;
inside(Folder, Name) -> Folder ++ [$/ | Name].

%% The name and the folder of the application in "Folder/Name-Version/ebin".
application(Ebin) ->
    case lists:reverse(Ebin) of
        "nibe/" ++ Folder -> {unversioned(last_part(Folder, [])), lists:reverse(Folder)};
        Folder -> {unversioned(last_part(Folder, [])), Ebin}
    end.

last_part([Char | Rest], Part) when Char =/= $/ -> last_part(Rest, [Char | Part]);
last_part(_, Part) -> Part.

unversioned([$-, Digit | _]) when Digit >= $0, Digit =< $9 -> [];
unversioned([Char | Rest]) -> [Char | unversioned(Rest)];
unversioned([]) -> [].

get_mode() -> interactive.

get_path() -> framestep_outside:code_path().

set_path(Folders) when is_list(Folders) ->
    case lists:all(fun is_folder/1, Folders) of
        true -> framestep_outside:set_code_path([plain(Folder) || Folder <- Folders]);
        false -> {error, bad_directory}
    end.

add_path(Folder) -> add_pathz(Folder).

add_patha(Folder) when is_list(Folder) ->
    add(Folder, fun(New, Path) -> [New | lists:delete(New, Path)] end).

add_pathz(Folder) when is_list(Folder) ->
    add(Folder, fun(New, Path) -> Path ++ [New || not lists:member(New, Path)] end).

add(Folder, Join) ->
    case is_folder(Folder) of
        true -> framestep_outside:set_code_path(Join(plain(Folder), get_path()));
        false -> {error, bad_directory}
    end.

is_folder(Folder) ->
    try framestep_outside:look_for_code(Folder) catch error:badarg -> false end.

plain(Folder) -> filename:join([Folder]).

add_paths(Folders) -> add_pathsz(Folders).
add_pathsa(Folders) when is_list(Folders) -> lists:foreach(fun(Folder) -> catch add_patha(Folder) end, Folders).
add_pathsz(Folders) when is_list(Folders) -> lists:foreach(fun(Folder) -> catch add_pathz(Folder) end, Folders).

del_path(App) when is_atom(App) ->
    Name = atom_to_list(App),
    delete([Ebin || Ebin <- get_path(), element(1, application(Ebin)) =:= Name]);
del_path(Folder) when is_list(Folder) ->
    Plain = plain(Folder),
    delete([Ebin || Ebin <- get_path(), Ebin =:= Plain]).

delete([]) -> false;
delete([Ebin | _]) -> framestep_outside:set_code_path(lists:delete(Ebin, get_path())).

del_paths(Folders) when is_list(Folders) -> lists:foreach(fun del_path/1, Folders).

replace_path(App, Folder) when is_atom(App) -> replace_path(atom_to_list(App), Folder);
replace_path(App, Folder) when is_list(App) ->
    case element(1, application(plain(Folder))) of
        App -> add(Folder, fun(New, Path) -> replaced(App, New, Path) end);
        _ -> {error, bad_name}
    end.

replaced(_, New, []) -> [New];
replaced(App, New, [Ebin | Path]) ->
    case application(Ebin) of
        {App, _} -> [New | Path];
        _ -> [Ebin | replaced(App, New, Path)]
    end.

%% There is no cache to choose or to clear.
set_path(Folders, _) -> set_path(Folders).
add_path(Folder, _) -> add_path(Folder).
add_patha(Folder, _) -> add_patha(Folder).
add_pathz(Folder, _) -> add_pathz(Folder).
add_paths(Folders, _) -> add_paths(Folders).
add_pathsa(Folders, _) -> add_pathsa(Folders).
add_pathsz(Folders, _) -> add_pathsz(Folders).
replace_path(App, Folder, _) -> replace_path(App, Folder).
clear_cache() -> ok.
rehash() -> ok.

where_is_file(File) when is_list(File) -> where_is_file(get_path(), File).

where_is_file([], _) -> non_existing;
where_is_file([Folder | Path], File) ->
    Whole = inside(Folder, File),
    case framestep_outside:kind(Whole) of
        {error, _} -> where_is_file(Path, File);
        _ -> Whole
    end.

%% A module that was loaded from its source is where its .beam would be.
which(Module) when is_atom(Module) ->
    case lists:member(Module, erlang:pre_loaded()) of
        true -> preloaded;
        false -> which(Module, atom_to_list(Module), [".beam", ".erl", ".core"])
    end.

which(Module, Name, []) ->
    case erlang:module_loaded(Module) of
        true -> filename:absname(Name ++ ".beam");
        false -> non_existing
    end;
which(Module, Name, [Ending | Endings]) ->
    case where_is_file(Name ++ Ending) of
        non_existing -> which(Module, Name, Endings);
        File -> filename:absname(filename:rootname(File) ++ ".beam")
    end.

is_loaded(Module) when is_atom(Module) ->
    case which(Module) of
        non_existing -> false;
        File -> {file, File}
    end.

get_object_code(Module) when is_atom(Module) ->
    case where_is_file(atom_to_list(Module) ++ ".beam") of
        non_existing -> error;
        File ->
            case prim_file:read_file(File) of
                {ok, Code} -> {Module, Code, filename:absname(File)};
                {error, _} -> error
            end
    end.

is_sticky(Module) when is_atom(Module) ->
    Path = [inside(lib_dir(App), "ebin") || App <- [kernel, stdlib, compiler]],
    where_is_file([Ebin || Ebin <- Path, is_list(Ebin)], atom_to_list(Module) ++ ".beam") =/= non_existing.
