%% Starts the services of a booted system, each when a program first needs it.
-module(framestep_boot).
-export([user/0, standard_error/0, logger/0, application_controller/0, kernel_sup/0,
         global_name_server/0, file_server_2/0, rex/0, erl_signal_server/0, init/0]).
-export([init/1]).

user() -> framestep_device:serve(standard_io).

standard_error() -> framestep_device:serve(standard_error).

logger() ->
    {ok, _} = logger_server:start_link(),
    ok = logger:internal_init_logger(),
    {ok, _} = logger_sup:start_link(),
    ok = logger:add_handlers(kernel),
    stay().

application_controller() ->
    {{application, kernel, Keys}, Stdlib, Configurations, OfElixir} = framestep_outside:applications(),
    %% Its processes are services, so it has nothing to start.
    {ok, _} = application_controller:start({application, kernel, lists:keydelete(mod, 1, Keys)}),
    [ok = application:set_env(Configuration, [{persistent, true}]) || Configuration <- Configurations],
    ok = application:load(Stdlib),
    ok = application:start(kernel, permanent),
    ok = application:start(stdlib, permanent),
    framestep_boot:is_elixir() andalso framestep_elixir:start(OfElixir),
    stay().

file_server_2() ->
    {ok, _} = file_server:start_link(),
    stay().

rex() ->
    {ok, _} = rpc:start_link(),
    stay().

erl_signal_server() ->
    {ok, _} = gen_event:start_link({local, erl_signal_server}),
    stay().

kernel_sup() ->
    {ok, _} = supervisor:start_link({local, kernel_sup}, ?MODULE, []),
    {ok, _} = supervisor:start_link({local, kernel_safe_sup}, ?MODULE, []),
    stay().

global_name_server() ->
    {ok, _} = global:start_link(),
    stay().

%% Programs look these up to tell whether the system has booted. The prelude does their work.
init() ->
    Idle = fun() -> receive after infinity -> ok end end,
    [register(Name, spawn(Idle)) || Name <- [init, code_server, erl_prim_loader, inet_db, global_group]],
    stay().

init([]) -> {ok, {#{intensity => 4, period => 3600}, []}}.

%% A server ends with the process that started it.
stay() ->
    framestep_process:ready(ok),
    receive after infinity -> ok end.
