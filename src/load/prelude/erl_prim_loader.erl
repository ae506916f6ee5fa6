%% How OTP reads files before there is a file server.
-module(erl_prim_loader).
-export([get_file/1, read_file/1, list_dir/1, read_file_info/1, read_link_info/1, get_cwd/0,
         get_path/0]).

get_file(File) when is_atom(File) -> get_file(atom_to_list(File));
get_file(File) ->
    case prim_file:read_file(File) of
        {ok, Bytes} -> {ok, Bytes, File};
        {error, _} -> error
    end.

read_file(File) -> without_reason(prim_file:read_file(File)).

list_dir(Folder) -> without_reason(prim_file:list_dir(Folder)).

read_file_info(File) -> without_reason(prim_file:read_file_info(File)).

read_link_info(File) -> without_reason(prim_file:read_link_info(File)).

get_cwd() -> without_reason(prim_file:get_cwd()).

get_path() -> {ok, [code:lib_dir(App) ++ "/ebin" || App <- [kernel, stdlib]]}.

without_reason({error, _}) -> error;
without_reason(Result) -> Result.
