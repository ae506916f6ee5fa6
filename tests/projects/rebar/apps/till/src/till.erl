-module(till).
-behaviour(gen_server).
-export([start/0, stop/1, share/1, init/1, handle_call/3, handle_cast/2]).

-ifdef(MODERN).
start() -> gen_server:start({local, till}, ?MODULE, 100, []).
-endif.

stop(_) -> catch gen_server:stop(till).
share(People) -> gen_server:call(till, {share, People}).

init(Cash) -> {ok, Cash}.
handle_call({share, People}, _, Cash) ->
    {reply, Cash div People, Cash}.
handle_cast({lose, Amount}, Cash) ->
    {noreply, Cash - Amount}.
