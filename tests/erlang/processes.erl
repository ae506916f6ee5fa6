%% Code that only a concurrent machine could run, beside code that does not reach it.
-module(processes).
-compile([export_all, nowarn_export_all]).

-nifs([replaceable/0]).

unreached() -> [act(Action) || Action <- [nothing]].
act(nothing) -> idle;
act(spawn) -> spawn(fun() -> ok end);
act(send) -> self() ! hello;
act(wait) -> receive {reply, X} when X > 0 -> X end;
act(poll) -> receive hello -> got after 10 -> timeout end;
act(sleep) -> receive after 10 -> awake end;
act(load) -> erlang:load_nif("missing", 0).

replaceable() -> not_replaced.
