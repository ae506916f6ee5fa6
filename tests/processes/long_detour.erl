%% expect: crash
%% A message that passes through three relays may still overtake a direct one.
-module(long_detour).
-export([main/0]).

main() ->
    Main = self(),
    Relay = lists:foldl(fun(_, Next) -> spawn(fun() -> receive M -> Next ! M end end) end, Main, [1, 2, 3]),
    spawn(fun() -> Main ! direct, Relay ! relayed end),
    direct = receive First -> First end.
