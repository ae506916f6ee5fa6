%% expect: crash
%% Two clients each start the server if its name is free.
-module(two_names).
-export([main/0]).

main() ->
    Clients = [spawn_monitor(fun ensure/0) || _ <- [1, 2]],
    [normal = receive {'DOWN', Ref, _, _, Why} -> Why end || {_, Ref} <- Clients].

ensure() ->
    whereis(server) =:= undefined andalso
        (catch register(server, spawn(timer, sleep, [infinity]))) =/= true andalso exit(taken).
