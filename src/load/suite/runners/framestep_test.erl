%% What the runners of all test frameworks share. A runner walks the tests in the main process, and has
%% the user's code run by workers, so that it outlives whatever that does.
%%
%% A job's id is a list of positions, innermost first. A plan says whether framestep is told of each
%% job, which one job is wanted (or `all`), after which the run ends (or `none`), and which are left out.
-module(framestep_test).

-export([worker/0, worker/1, is_alive/1, dismiss/1, leads_to/2, way/2, is_last/2, job/6, declare/4, conclude/1]).

-record(plan, {reports, only, last, left_out}).

%% Its hosts are the workers that hold the fixtures around it.
-record(worker, {pid, monitor, hosts}).

%% The milliseconds that other processes are given after a test, as under EUnit.
-define(PAUSE, 2).

worker() -> spawn_worker(#{}).

worker(#worker{monitor = Monitor, hosts = Hosts}) -> spawn_worker(Hosts#{Monitor => true}).

spawn_worker(Hosts) ->
    {Pid, Monitor} = spawn_monitor(fun serve/0),
    #worker{pid = Pid, monitor = Monitor, hosts = Hosts}.

serve() ->
    receive
        {?MODULE, dismissed} -> ok;
        {?MODULE, Runner, Fun} ->
            Runner ! {self(), try Fun() of
                                  Value -> {ok, Value}
                              catch
                                  throw:{?MODULE, Verdict} -> Verdict;
                                  Class:Reason:Trace -> {raised, Class, Reason, Trace}
                              end},
            serve()
    end.

is_alive(#worker{pid = Pid}) -> is_process_alive(Pid).

dismiss(#worker{pid = Pid, monitor = Monitor}) ->
    Pid ! {?MODULE, dismissed},
    receive {'DOWN', Monitor, _, _, _} -> ok end.

leads_to(#plan{only = all}, _) -> true;
leads_to(#plan{only = Only}, Id) -> Id =:= outermost(length(Id), Only).

%% The position under Id that leads to the job that is wanted, or `all`.
way(#plan{only = all}, _) -> all;
way(#plan{only = Only}, Id) -> hd(outermost(length(Id) + 1, Only)).

outermost(Count, Id) -> lists:nthtail(max(0, length(Id) - Count), Id).

is_last(#plan{last = Last}, Id) -> Last =:= Id.

job(#plan{reports = false, left_out = LeftOut}, Id, Label, Worker, Fun, Timeout) ->
    case lists:member(Id, LeftOut) of
        true -> {left_out, Worker};
        false -> perform(Label, Worker, Fun, Timeout)
    end;
job(Plan, Id, Label, Worker, Fun, Timeout) ->
    tell({?MODULE, started, Id, Label, Worker#worker.pid}),
    %% framestep puts this key there.
    Result = case erase(?MODULE) of
                 left_out -> {left_out, Worker};
                 undefined -> job(Plan#plan{reports = false}, Id, Label, Worker, Fun, Timeout)
             end,
    tell({?MODULE, ended, Id, element(1, Result)}),
    Result.

declare(#plan{reports = false}, _, _, _) -> ok;
declare(_, Id, Label, Verdict) ->
    tell({?MODULE, started, Id, Label, self()}),
    tell({?MODULE, ended, Id, case erase(?MODULE) of undefined -> Verdict; left_out -> left_out end}).

tell(Note) -> catch throw(Note).

perform({Kind, _, _, _}, #worker{pid = Pid, monitor = Monitor, hosts = Hosts} = Worker, Fun, Timeout) ->
    case end_of_host(Hosts, 0, none) of
        none ->
            Pid ! {?MODULE, self(), Fun},
            receive
                {Pid, {ok, _} = Verdict} when Kind =:= function; Kind =:= test ->
                    {end_of_host(Hosts, ?PAUSE, Verdict), Worker};
                {Pid, Verdict} when Kind =:= function; Kind =:= test ->
                    receive after ?PAUSE -> {Verdict, Worker} end;
                {Pid, Verdict} -> {Verdict, Worker};
                {'DOWN', Monitor, _, _, Reason} -> {{died, Reason}, replaced(Worker)}
            after Timeout ->
                Trace = [Entry || {current_stacktrace, Entries} <- [process_info(Pid, current_stacktrace)], Entry <- Entries],
                exit(Pid, kill),
                receive {'DOWN', Monitor, _, _, _} -> {{timeout, Timeout, Trace}, replaced(Worker)} end
            end;
        _ -> {{skipped, "the process of its fixture has died"}, Worker}
    end.

%% framestep looks this key up, to lead from the end of the run to where the test stood.
replaced(#worker{pid = Pid, hosts = Hosts}) ->
    put(framestep_killed, Pid),
    spawn_worker(Hosts).

%% The message stays, for the jobs that follow.
end_of_host(Hosts, Patience, Otherwise) ->
    receive
        {'DOWN', Monitor, _, _, Reason} = Down when is_map_key(Monitor, Hosts) -> self() ! Down, {died, Reason}
    after Patience -> Otherwise
    end.

%% Ends the run of one test as that test ended.
conclude({ok, _}) -> ok;
conclude({explained, _, Verdict}) -> conclude(Verdict);
conclude({raised, Class, Reason, Trace}) -> erlang:raise(Class, Reason, Trace);
conclude({died, Reason}) -> exit(Reason);
conclude({timeout, Milliseconds, _}) -> exit({timeout, Milliseconds, killed});
conclude({skipped, _} = Skipped) -> Skipped;
conclude(left_out) -> left_out;
conclude(Failure) -> error(Failure).
