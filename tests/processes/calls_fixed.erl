%% expect: none
%% However slow a server with a fast ticker is, a call's five seconds do not pass.
-module(calls_fixed).
-export([main/0, init/1, handle_call/3, handle_cast/2, handle_info/2]).

main() ->
    {ok, Server} = gen_server:start_link(?MODULE, 0, []),
    [1, 2, 3] = [gen_server:call(Server, next) || _ <- [1, 2, 3]].

init(Count) -> self() ! tick, {ok, Count}.

handle_call(next, _From, Count) -> {reply, Count + 1, Count + 1}.

handle_cast(_, Count) -> {noreply, Count}.

handle_info(tick, Count) -> erlang:send_after(200, self(), tick), {noreply, Count}.
