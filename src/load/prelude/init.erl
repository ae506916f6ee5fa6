%% What the system was started with: `erl -noshell`, and no arguments.
-module(init).
-export([get_argument/1, get_arguments/0, get_plain_arguments/0, get_status/0, notify_when_started/1,
         stop/0, stop/1]).

get_argument(root) -> flag(framestep_outside:installed(root));
get_argument(home) -> flag(os:getenv("HOME"));
get_argument(progname) -> flag("erl");
get_argument(noshell) -> {ok, [[]]};
get_argument(_) -> error.

flag(false) -> error;
flag(Value) -> {ok, [[Value]]}.

get_arguments() ->
    [{Flag, Values} || Flag <- [root, progname, home, noshell], {ok, [Values]} <- [get_argument(Flag)]].

get_plain_arguments() -> [].

get_status() -> {started, started}.

notify_when_started(_) -> started.

stop() -> stop(0).

stop(Status) -> halt(Status).
