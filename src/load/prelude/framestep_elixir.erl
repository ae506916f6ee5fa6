%% Starts what `elixir` starts before it runs a program.
-module(framestep_elixir).
-export([start/1, log/2]).

start(Applications) ->
    _ = whereis(logger),
    HasTests = application:get_env(ex_unit, autorun) =:= {ok, false},
    [application:load(It) || {application, Name, _} = It <- Applications, HasTests orelse Name =/= ex_unit],
    application:get_env(elixir, ansi_enabled) =:= undefined andalso
        application:set_env(elixir, ansi_enabled, false, [{persistent, true}]),
    {ok, _} = application:ensure_all_started(elixir),
    %% A run ends with its main process, so a line must be out before the call that logs it returns.
    %% Handlers are called from the newest to the oldest.
    ok = logger:add_handler(?MODULE, ?MODULE, #{}),
    {ok, _} = application:ensure_all_started(logger),
    HasTests andalso application:ensure_all_started(ex_unit),
    case logger:get_handler_config(default) of
        {ok, #{module := logger_std_h}} ->
            ok = logger:remove_handler(?MODULE),
            ok = logger:update_handler_config(default, config, #{sync_mode_qlen => 0, burst_limit_enable => false});
        _ -> ok
    end.

%% Until Elixir 1.15, a process of its own does the writing.
log(_Event, _Config) ->
    case whereis('Elixir.Logger') of
        Writer when is_pid(Writer), Writer =/= self() -> catch gen_event:sync_notify(Writer, flush);
        _ -> ok
    end.
