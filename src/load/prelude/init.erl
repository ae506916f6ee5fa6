%% What the system was started with: no flags and no arguments.
-module(init).
-export([get_argument/1, get_arguments/0, get_plain_arguments/0, get_status/0, notify_when_started/1,
         stop/0, stop/1]).

get_argument(_) -> error.

get_arguments() -> [].

get_plain_arguments() -> [].

get_status() -> {started, started}.

notify_when_started(_) -> started.

stop() -> stop(0).

stop(Status) -> halt(Status).
