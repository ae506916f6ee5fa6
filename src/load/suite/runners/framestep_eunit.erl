%% Runs a module's EUnit tests. Where EUnit cancels what follows a timeout or a killed test, it goes on.
-module(framestep_eunit).

-export([run/4]).

-define(DEFAULT_TIMEOUT, 5000).

%% What holds for a test, from all that is around it. `timeout` is for a test that is alone in its
%% group, and `deadline` for all in one.
-record(in, {plan, function, titles = [], line = 0, timeout, deadline = infinity, outer_deadline, order = inorder, scale, captures}).

run(Module, {Tests, IsWrapped, Captures}, Settings, Plan) ->
    case Settings of
        #{starts := Application} -> {ok, _} = application:ensure_all_started(Application);
        _ -> ok
    end,
    In = #in{plan = Plan, captures = Captures, scale = case Settings of #{scale_timeouts := Scale} -> Scale; _ -> 1 end},
    All = case IsWrapped of
              true -> {generator, fun() -> Module:eunit_wrapper_(Tests) end, {Module, eunit_wrapper_, 1}};
              false -> Tests
          end,
    case walk(All, [], In, framestep_test:worker()) of
        {{stop, Verdict}, _} -> framestep_test:conclude(Verdict);
        {go, _} -> ok
    end.

%% Gives go or {stop, Verdict}, and the worker to go on with.
walk([], _, _, Worker) -> {go, Worker};
walk([Only], Id, In, Worker) when not is_integer(Only) -> walk(Only, Id, In, Worker);
walk([First | _] = Tests, Id, #in{order = Order} = In, Worker) when not is_integer(First) ->
    Among = In#in{timeout = undefined},
    case {framestep_test:way(In#in.plan, Id), Order} of
        {all, inorder} -> in_order(Tests, 1, Id, Among, Worker);
        {all, Most} -> {in_parallel(Tests, 1, Id, Among, Most, []), Worker};
        {Position, _} -> walk(at(Position, Tests), [Position | Id], Among, Worker)
    end;
walk(Fun, Id, In, Worker) when is_function(Fun, 0) -> test(test, Fun, Id, In, Worker);
walk({test, Module, Name}, Id, In, Worker) when is_atom(Module), is_atom(Name) ->
    Fun = fun() ->
                  erlang:function_exported(Module, Name, 0) orelse lists:member({Name, 0}, exports(Module))
                      orelse throw({framestep_test, {skipped, "there is no such function"}}),
                  Module:Name()
          end,
    case In#in.function of
        undefined -> test(function, fun Module:Name/0, Id, In#in{function = Name}, Worker);
        _ -> test(test, Fun, Id, In, Worker)
    end;
walk({generator, Module, Name}, Id, In, Worker) when is_atom(Module), is_atom(Name) ->
    Function = case In#in.function of undefined -> Name; Outer -> Outer end,
    walk({generator, fun Module:Name/0}, Id, In#in{function = Function}, Worker);
walk({generator, Fun, {_, _, _}}, Id, In, Worker) -> walk({generator, Fun}, Id, In, Worker);
walk({generator, Fun}, Id, In, Worker) when is_function(Fun, 0) ->
    case job(generator, Fun, [generator | Id], In, Worker) of
        {{ok, Tests}, Same} -> enter(Tests, [0 | Id], In, Same);
        Failed -> went([generator | Id], In, Failed)
    end;
walk({Line, Test}, Id, In, Worker) when is_integer(Line) -> walk(Test, Id, In#in{line = Line}, Worker);
walk({{Module, Name, _}, Test}, Id, In, Worker) when is_atom(Module), is_atom(Name) -> walk(Test, Id, In, Worker);
walk({Title, Tests}, Id, In, Worker) when is_list(Title); is_binary(Title) ->
    case is_binary(Title) orelse lists:all(fun erlang:is_integer/1, Title) of
        true -> walk(Tests, Id, In#in{titles = [Title | In#in.titles]}, Worker);
        false -> no_test({Title, Tests}, Id, In, Worker)
    end;
walk(Titled, Id, In, Worker) when tuple_size(Titled) > 2, is_list(element(1, Titled)) or is_binary(element(1, Titled)) ->
    walk({element(1, Titled), erlang:delete_element(1, Titled)}, Id, In, Worker);
walk({timeout, Seconds, Tests}, Id, In, Worker) when is_number(Seconds), Seconds >= 0 ->
    Timeout = round(Seconds * 1000 * In#in.scale),
    walk(Tests, Id, timed(In#in{timeout = Timeout, outer_deadline = In#in.deadline}), Worker);
walk({inorder, Tests}, Id, In, Worker) -> walk(Tests, Id, In#in{order = inorder}, Worker);
walk({inparallel, Tests}, Id, In, Worker) -> walk(Tests, Id, In#in{order = 0}, Worker);
walk({inparallel, Most, Tests}, Id, In, Worker) when is_integer(Most), Most >= 0 ->
    walk(Tests, Id, In#in{order = Most}, Worker);
walk({spawn, Tests}, Id, In, Host) ->
    {Result, Worker} = walk(Tests, Id, In, framestep_test:worker(Host)),
    framestep_test:dismiss(Worker),
    {Result, Host};
walk({spawn, Node, Tests}, Id, In, Worker) when Node =:= node() -> walk({spawn, Tests}, Id, In, Worker);
walk({with, Value, Funs}, Id, In, Worker) when is_list(Funs) ->
    walk([fun() -> Fun(Value) end || Fun <- Funs], Id, In, Worker);
walk({module, Module}, Id, In, Worker) when is_atom(Module) ->
    case exports(Module) of
        [] -> no_test(Module, Id, In, Worker);
        _ -> walk({atom_to_list(Module), tests_of(Module) ++ tests_of(list_to_atom(atom_to_list(Module) ++ "_tests"))}, Id, In, Worker)
    end;
walk(Module, Id, In, Worker) when is_atom(Module) -> walk({module, Module}, Id, In, Worker);
walk(Other, Id, In, Worker) when is_list(Other); element(1, Other) =:= file; element(1, Other) =:= dir;
                                 element(1, Other) =:= application ->
    declare({unsupported, "a generator that names a file, a folder or an application is not supported"}, Id, In, Worker);
walk(Other, Id, In, Worker) when element(1, Other) =:= node; element(1, Other) =:= spawn; element(1, element(2, Other)) =:= spawn ->
    declare({unsupported, "tests on another node are not supported"}, Id, In, Worker);
walk(Fixture, Id, In, Worker) when element(1, Fixture) =:= setup; element(1, Fixture) =:= foreach; element(1, Fixture) =:= foreachx ->
    case in_full(tuple_to_list(Fixture)) of
        [setup, Where, Setup, Cleanup, Tests] when is_function(Setup, 0), is_function(Cleanup, 1) ->
            fixture(Where, Setup, Cleanup, Tests, Id, In, Worker);
        [foreach, Where, Setup, Cleanup, Each] when is_list(Each) ->
            walk([{setup, Where, Setup, Cleanup, Tests} || Tests <- Each], Id, In, Worker);
        [foreachx, Where, Setup, Cleanup, Each] when is_list(Each) ->
            walk([case Pair of
                      {X, Fun} -> {setup, Where, fun() -> Setup(X) end, fun(It) -> Cleanup(X, It) end, fun(It) -> Fun(X, It) end};
                      _ -> {not_a_pair, Pair, Fixture}
                  end || Pair <- Each], Id, In, Worker);
        _ -> no_test(Fixture, Id, In, Worker)
    end;
walk({Module, Name}, Id, In, Worker) when is_atom(Module), is_atom(Name), Module =/= ok, Module =/= error ->
    walk({test, Module, Name}, Id, In, Worker);
walk(Other, Id, In, Worker) -> no_test(Other, Id, In, Worker).

enter(Tests, Id, In, Worker) ->
    case framestep_test:leads_to(In#in.plan, Id) of
        true -> walk(Tests, Id, In, Worker);
        false -> {go, Worker}
    end.

at(Position, Tests) when Position =< length(Tests) -> element(Position, list_to_tuple(Tests));
at(1, [Test | _]) -> Test;
at(Position, [_ | Tests]) -> at(Position - 1, Tests);
at(_, Tail) -> Tail.

in_order([], _, _, _, Worker) -> {go, Worker};
in_order([First | Rest], Position, Id, In, Worker) ->
    case walk(First, [Position | Id], In, Worker) of
        {go, Next} -> in_order(Rest, Position + 1, Id, In, Next);
        Stopped -> Stopped
    end;
in_order(Tail, Position, Id, In, Worker) -> walk(Tail, [Position | Id], In, Worker).

%% Most at a time, or all if that is 0.
in_parallel(Tests, Position, Id, In, Most, Running) when Tests =:= []; Most > 0, length(Running) =:= Most ->
    case [Stop || Pid <- Running, {stop, _} = Stop <- [receive {Pid, Result} -> Result end]] of
        [Stop | _] -> Stop;
        [] when Tests =:= [] -> go;
        [] -> in_parallel(Tests, Position, Id, In, Most, [])
    end;
in_parallel([First | Rest], Position, Id, In, Most, Running) ->
    Runner = self(),
    Run = fun() ->
                  {Result, Worker} = walk(First, [Position | Id], In, framestep_test:worker()),
                  framestep_test:dismiss(Worker),
                  Runner ! {self(), Result}
          end,
    in_parallel(Rest, Position + 1, Id, In, Most, [spawn_link(Run) | Running]);
in_parallel(Tail, Position, Id, In, Most, Running) -> in_parallel([Tail], Position, Id, In, Most, Running).

%%% Fixtures

%% With the place and the cleanup, which may be left out.
in_full([Kind, Setup | Rest]) when not is_atom(Setup) -> in_full([Kind, spawn, Setup | Rest]);
in_full([setup, Where, Several, Tests]) when is_list(Several) ->
    {Setup, Cleanup} = eunit_test:multi_setup(Several),
    [setup, Where, Setup, Cleanup, Tests];
in_full([foreachx, Where, Setup, Each]) -> [foreachx, Where, Setup, fun(_, _) -> ok end, Each];
in_full([Kind, Where, Setup, Tests]) -> [Kind, Where, Setup, fun(_) -> ok end, Tests];
in_full(Full) -> Full.

%% A timeout that is right around a fixture starts after its setup.
fixture(Where, Setup, Cleanup, Tests, Id, In, Worker) ->
    Before = case In#in.timeout of undefined -> In; _ -> In#in{deadline = In#in.outer_deadline} end,
    case job(setup, Setup, [setup | Id], Before, Worker) of
        {{ok, Value}, Worker} ->
            {Result, Next} = instance(Where, Tests, Value, Id, (timed(In))#in{timeout = undefined}, Worker),
            case Where =:= local orelse framestep_test:is_alive(Next) of
                true ->
                    Cleaned = job(cleanup, fun() -> Cleanup(Value) end, [cleanup | Id], In#in{deadline = infinity}, Next),
                    case {Result, went([cleanup | Id], In, Cleaned)} of
                        {go, Went} -> Went;
                        {_, {_, Last}} -> {Result, Last}
                    end;
                false ->
                    framestep_test:dismiss(Next),
                    {Result, framestep_test:worker()}
            end;
        Failed -> went([setup | Id], In, Failed)
    end.

instance(Where, Instantiate, Value, Id, In, Worker) when is_function(Instantiate, 1) ->
    case job(generator, fun() -> Instantiate(Value) end, [instance | Id], In, Worker) of
        {{ok, Tests}, Same} -> placed(Where, Tests, Id, In, Same);
        Failed -> went([instance | Id], In, Failed)
    end;
instance(Where, {with, Funs}, Value, Id, In, Worker) -> placed(Where, {with, Value, Funs}, Id, In, Worker);
%% EUnit forgets the place of a fixture whose body is one bare test.
instance(_, Test, _, Id, In, Worker) when is_function(Test, 0) -> placed(spawn, Test, Id, In, Worker);
instance(Where, Tests, _, Id, In, Worker) -> placed(Where, Tests, Id, In, Worker).

placed(local, Tests, Id, In, Worker) -> enter(Tests, [0 | Id], In, Worker);
placed(_, Tests, Id, In, Worker) -> enter({spawn, Tests}, [0 | Id], In, Worker).

%%% Jobs

test(Kind, Fun, Id, In, Worker) ->
    case In#in.deadline =/= infinity andalso In#in.timeout =:= undefined andalso In#in.deadline =< milliseconds() of
        true -> declare({skipped, "the time of its group was up"}, Id, In, Worker);
        false -> went(Id, In, job(Kind, captured(In#in.captures, Fun), Id, In, Worker))
    end.

job(Kind, Fun, Id, #in{plan = Plan, deadline = Deadline} = In, Worker) ->
    Own = if
              Kind =/= test, Kind =/= function -> infinity;
              In#in.timeout =:= undefined -> round(?DEFAULT_TIMEOUT * In#in.scale);
              true -> In#in.timeout
          end,
    Timeout = case Deadline of
                  infinity -> Own;
                  _ -> min(min(Own, 16#FFFFFFFF), max(0, Deadline - milliseconds()))
              end,
    framestep_test:job(Plan, Id, label(Kind, In), Worker, Fun, Timeout).

label(Kind, #in{function = Function, titles = Titles, line = Line}) -> {Kind, Function, Titles, Line}.

went(Id, In, {Verdict, Worker}) ->
    case framestep_test:is_last(In#in.plan, Id) of
        true -> {{stop, Verdict}, Worker};
        false -> {go, Worker}
    end.

no_test(Term, Id, In, Worker) -> declare({failed, "this is no test", Term}, Id, In, Worker).

declare(Verdict, Id, In, Worker) ->
    framestep_test:declare(In#in.plan, Id, label(test, In), Verdict),
    went(Id, In, {Verdict, Worker}).

timed(#in{timeout = undefined} = In) -> In;
timed(In) -> In#in{deadline = min(In#in.outer_deadline, milliseconds() + In#in.timeout)}.

milliseconds() -> erlang:monotonic_time(millisecond).

exports(Module) ->
    try Module:module_info(exports) catch error:undef -> [] end.

tests_of(Module) ->
    [{Kind, Module, Name} || {Name, 0} <- exports(Module), {Ending, Kind} <- [{"_test", test}, {"_test_", generator}],
                             lists:suffix(Ending, atom_to_list(Name))].

%%% Output

%% Output goes straight to the run's, in one step, unless the module may ask for it or for input.
captured(false, Fun) -> Fun;
captured(true, Fun) ->
    fun() ->
            Outer = group_leader(),
            Leader = spawn(eunit_proc, group_leader_process, [self()]),
            group_leader(Leader, self()),
            try Fun()
            after
                group_leader(Outer, self()),
                Leader ! stop,
                receive {Leader, Output} -> catch io:put_chars(Output) end
            end
    end.
