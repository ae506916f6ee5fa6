%% Variables, applications, the code path and the logger. It prints a line for each call.
-module(settings).
-export([main/1, start/2, stop/1, init/1, log/2]).

-compile(nowarn_deprecated_function).

-define(SHOW(E), show(?LINE, fun() -> E end)).

show(Line, F) -> io:format("~w ~w~n", [Line, try F() catch Class:Reason -> {Class, Reason} end]).

main(_) ->
    variables(),
    code(),
    applications(),
    logging(),
    libraries(),
    ?SHOW({init:get_plain_arguments(), init:get_argument(home), init:get_argument(root)}),
    ?SHOW({init:get_argument(progname), init:get_argument(nothing)}),
    ?SHOW(erlang:system_flag(backtrace_depth, 1)),
    ?SHOW(try error(x) catch _:_:Trace -> length(Trace) end),
    ?SHOW({erlang:system_flag(backtrace_depth, 100), erlang:system_flag(backtrace_depth, 8)}),
    ?SHOW(erlang:system_flag(backtrace_depth, -1)).

variables() ->
    ?SHOW({os:type(), os:version(), is_integer(list_to_integer(os:getpid()))}),
    ?SHOW({os:getenv("HOME"), os:getenv("ZQ"), os:getenv("ZQ", 1)}),
    ?SHOW({os:putenv("ZQ", "a=b"), os:getenv("ZQ"), lists:keyfind("ZQ", 1, os:env())}),
    ?SHOW({lists:member("ZQ=a=b", os:getenv()), os:unsetenv("ZQ"), os:getenv("ZQ")}),
    [?SHOW({catch_badarg(fun() -> os:getenv(Name) end),
            catch_badarg(fun() -> os:putenv(Name, "x") end),
            catch_badarg(fun() -> os:unsetenv(Name) end),
            catch_badarg(fun() -> os:putenv("ZQ", Name) end)})
     || Name <- ["", "a=b", "=a", [$a, 0, $b], a, <<"a">>, ["a"], [$a | b], [-1]]],
    ?SHOW({os:set_signal(sigusr2, ignore), catch_badarg(fun() -> os:set_signal(x, ignore) end)}).

catch_badarg(F) -> try F() catch error:badarg -> badarg end.

code() ->
    ?SHOW({code:root_dir(), code:lib_dir(), code:lib_dir(stdlib), code:priv_dir(crypto)}),
    ?SHOW({code:lib_dir(kernel, include), code:lib_dir(nothing), code:priv_dir(nothing)}),
    ?SHOW({code:which(lists), code:which(erlang), code:which(nothing), code:is_loaded(nothing)}),
    ?SHOW({code:is_loaded(lists), code:where_is_file("kernel.app"), code:where_is_file("zq")}),
    ?SHOW({code:is_sticky(lists), code:is_sticky(?MODULE), code:get_mode()}),
    ok = filelib:ensure_dir("shop-1.0/ebin/"),
    ?SHOW({code:add_patha("zq"), code:add_patha("shop-1.0/ebin/"), hd(code:get_path())}),
    ?SHOW({code:priv_dir(shop), code:del_path(shop), code:del_path(shop)}),
    ?SHOW({code:add_pathsz(["zq", "shop-1.0/ebin"]), lists:last(code:get_path())}).

applications() ->
    ok = file:write_file("shop-1.0/ebin/shop.app",
                         "{application, shop, [{vsn, \"1.0\"}, {description, \"\"}, {env, [{size, 3}]},"
                         " {applications, [kernel, crypto]}, {mod, {settings, []}}]}."),
    ?SHOW(application:which_applications()),
    ?SHOW({application:get_env(shop, size), application:get_env(kernel, logger_level)}),
    ?SHOW({application:start(stdlib), application:start(nothing), application:start(shop)}),
    ?SHOW(application:ensure_all_started(shop)),
    ?SHOW({application:get_env(shop, size), application:set_env(shop, size, 4), application:get_all_env(shop)}),
    ?SHOW({application:get_application(whereis(shop_sup)), application:get_key(shop, vsn)}),
    logger:set_primary_config(level, warning),
    ?SHOW({application:stop(shop), whereis(shop_sup), application:unload(shop)}).

start(_, _) -> supervisor:start_link({local, shop_sup}, ?MODULE, []).
stop(_) -> ok.
init([]) -> {ok, {#{}, []}}.

libraries() ->
    [?SHOW(erts_debug:flat_size(Term))
     || Term <- [1, 1 bsl 59, 1 bsl 64, 1.5, "ab", {}, {a, [b | c]}, #{}, #{a => "b"}, <<"abcdefghi">>]],
    ?SHOW({erlang:garbage_collect(self(), []), inet:gethostname(), [Kind || {Kind, _} <- erlang:memory()]}),
    ?SHOW({catch_badarg(fun() -> erlang:memory(x) end), maps:keys(persistent_term:info()) -- [count, memory]}),
    ?SHOW({rpc:block_call(node(), erlang, abs, [-1]), erpc:call(node(), fun() -> 1 end), io:columns(user)}),
    {ok, Table} = dets:open_file(t, [{file, "t.dets"}]),
    ?SHOW({dets:insert(Table, [{a, 1}, {b, 2}]), dets:lookup(Table, a), dets:close(Table)}),
    {ok, File} = file:open("z.gz", [write, compressed, delayed_write, {encoding, utf8}]),
    ?SHOW({io:format(File, "~ts~n", [[8364]]), file:close(File), zlib:gunzip(element(2, file:read_file("z.gz")))}).

logging() ->
    ok = logger:remove_handler(default),
    ok = logger:add_handler(own, ?MODULE, #{}),
    [begin logger:set_primary_config(level, Level), logger:debug("a"), logger:notice("b"), logger:error("c") end
     || Level <- [debug, notice, error, none]],
    logger:set_module_level(?MODULE, info),
    ?SHOW({logger:allow(info, ?MODULE), logger:allow(debug, ?MODULE)}).

log(#{level := Level, msg := Message}, _) -> io:format("~w ~w~n", [Level, Message]).
