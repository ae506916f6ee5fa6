%% A server that crashes in a call, alone and under a supervisor that gives up.
-module(divider).
-export([call/0, supervised/0]).
-export([start_link/0, init/1, handle_call/3, handle_cast/2]).

call() ->
    {ok, _} = gen_server:start({local, divider}, ?MODULE, 12, []),
    gen_server:call(divider, {share, 0}).

supervised() ->
    {ok, _} = supervisor:start_link(?MODULE, tree),
    gen_server:cast(divider, {share, 0}),
    timer:sleep(infinity).

start_link() -> gen_server:start_link({local, divider}, ?MODULE, 12, []).

init(tree) -> {ok, {#{intensity => 0}, [#{id => divider, start => {?MODULE, start_link, []}}]}};
init(Total) -> {ok, Total}.

handle_call({share, Among}, _From, Total) -> {reply, share(Total, Among), Total}.

handle_cast({share, Among}, Total) -> {noreply, share(Total, Among)}.

share(Total, Among) -> Total div Among.
