%% Runs a module's ExUnit tests, in the order in which they are written. As under ExUnit, setup_all
%% and each test have a process of their own, whose on_exit callbacks run once it has ended.
-module(framestep_exunit).

-export([prepare/2, run/4]).

-define(ON_EXIT, 'Elixir.ExUnit.OnExitHandler').

%% All that `mix test` does before the first test. It comes before step 0, unless it fails.
prepare(Module, Settings) ->
    {_, #{folder := Folder, applications := Applications, scripts := Scripts}} = lists:keyfind(Module, 1, Settings),
    {ok, Folder} =:= 'Elixir.File':cwd() orelse 'Elixir.File':'cd!'(Folder),
    erlang:system_flag(backtrace_depth, 20),
    [started(application:ensure_all_started(Application)) || Application <- [ex_unit | Applications]],
    [Script:'__FILE__'() || Script <- Scripts],
    Options = application:get_all_env(ex_unit),
    Option = fun(Key) -> proplists:get_value(Key, Options) end,
    #{tests := All} = Case = Module:'__ex_unit__'(),
    {Include, Exclude} = 'Elixir.ExUnit.Filters':normalize(Option(include), Option(exclude)),
    Own = own_tags(Module),
    Tests = [{Name, Tags, 'Elixir.ExUnit.Filters':eval(Include, Exclude, Tags, All)}
             || #{name := Name, tags := Written} <- lists:sort(fun is_earlier/2, All),
                Tags <- [maps:merge(Written, maps:remove(parameters, Own#{test => Name}))]],
    put(?MODULE, #{tests => Tests, timeout => Option(timeout), capture_log => Option(capture_log),
                   context => maps:merge(maps:get(tags, Case, #{}), maps:with([module, async], Own#{'case' => Module})),
                   parameters => maps:get(parameters, Own, nil), has_setup_all => maps:get('setup_all?', Case, true)}),
    ok.

started({ok, _}) -> ok;
started({error, {Application, Reason}}) ->
    Text = 'Elixir.Application':format_error(Reason),
    error('Elixir.RuntimeError':exception(<<"could not start ", (atom_to_binary(Application))/binary, ": ", Text/binary>>)).

own_tags(Module) ->
    case erlang:function_exported(Module, '__ex_unit__', 1) andalso Module:'__ex_unit__'(config) of
        #{'async?' := Async} = Config ->
            #{module => Module, async => Async, test_group => maps:get(group, Config, nil),
              parameters => maps:get(parameterize, Config, nil)};
        _ -> #{module => Module}
    end.

is_earlier(#{name := A, tags := #{line := L}}, #{name := B, tags := #{line := M}}) ->
    {L, byte_size(atom_to_binary(A)), A} =< {M, byte_size(atom_to_binary(B)), B}.

run(Module, _, Settings, Plan) ->
    Prepared = case get(?MODULE) of
                   undefined -> attempt(fun() -> prepare(Module, Settings) end);
                   _ -> {ok, ok}
               end,
    case {Prepared, erase(?MODULE)} of
        {{ok, _}, #{parameters := nil} = Suite} -> groups([#{}], 1, Suite, Module, Plan);
        {{ok, _}, #{parameters := Each} = Suite} -> groups(Each, 1, Suite, Module, Plan);
        {Failure, _} ->
            #{tests := All} = Module:'__ex_unit__'(),
            Tests = [{Name, Tags, ok} || #{name := Name, tags := Tags} <- lists:sort(fun is_earlier/2, All)],
            finish(tests(numbered(Tests, 1, Plan), explained("before any test: ", Failure), #{}, Module, Plan))
    end.

%% The tests run once for each map of parameters.
groups([], _, _, _, _) -> ok;
groups([Parameters | Rest], Number, #{tests := All, context := Base, timeout := Timeout} = Suite, Module, Plan) ->
    Tests = numbered(All, Number, Plan),
    Context = maps:merge(Base, Parameters),
    Last = case maps:get(has_setup_all, Suite) andalso [Id || {Id, {_, _, ok}} <- Tests] of
               [_ | _] -> with_setup_all(Tests, Number, Context, Timeout, Suite, Module, Plan);
               _ -> tests(Tests, {ok, Context}, Suite, Module, Plan)
           end,
    case Last of
        none -> groups(Rest, Number + 1, Suite, Module, Plan);
        _ -> finish(Last)
    end.

numbered(Tests, Group, Plan) ->
    [{[N, Group], Test} || {N, Test} <- lists:zip(lists:seq(1, length(Tests)), Tests), framestep_test:leads_to(Plan, [N, Group])].

finish(none) -> ok;
finish(Verdict) -> framestep_test:conclude(Verdict).

%% A setup_all that fails makes every test fail, so its job passes.
with_setup_all(Tests, Number, Context, Timeout, Suite, Module, Plan) ->
    SetUp = fun() ->
                    ?ON_EXIT:register(self()),
                    {self(), attempt(fun() -> Module:'__ex_unit__'(setup_all, maps:merge(#{'case' => Module}, Context)) end)}
            end,
    Id = [setup, Number],
    {Verdict, Host} = framestep_test:job(Plan, Id, {setup, setup_all, [], 0}, framestep_test:worker(), SetUp, infinity),
    case Verdict of
        {ok, {Pid, Fixture}} ->
            Last = tests(Tests, explained("in setup_all: ", Fixture), Suite, Module, Plan),
            framestep_test:dismiss(Host),
            case ?ON_EXIT:run(Pid, Timeout) of
                {Class, Reason, Trace} when Last =:= none ->
                    Failure = explained("", failure(Class, Reason, Trace)),
                    framestep_test:declare(Plan, [cleanup, Number], {cleanup, setup_all, [], 0}, Failure),
                    last(Plan, [cleanup, Number], Failure, fun() -> none end);
                _ -> Last
            end;
        left_out -> last(Plan, Id, Verdict, fun() -> tests(Tests, {unsupported, "its setup_all did not finish"}, Suite, Module, Plan) end);
        _ -> last(Plan, Id, Verdict, fun() -> none end)
    end.

last(Plan, Id, Verdict, Otherwise) ->
    case framestep_test:is_last(Plan, Id) of
        true -> Verdict;
        false -> Otherwise()
    end.

%% Gives the verdict that is to end the run, or none.
tests([], _, _, _, _) -> none;
tests([{Id, {Name, #{line := Line} = Tags, Filtered}} | Rest], Fixture, Suite, Module, Plan) ->
    Label = {function, Name, [], Line},
    Declare = fun(It) -> framestep_test:declare(Plan, Id, Label, It), It end,
    Verdict = case {Filtered, Fixture} of
                  {{_, Why}, _} -> Declare({skipped, Why});
                  {ok, {ok, Context}} ->
                      Test = fun() -> throw({framestep_test, explained("", supervise(Module, Name, Tags, Context, Suite))}) end,
                      {Ended, Worker} = framestep_test:job(Plan, Id, Label, framestep_test:worker(), Test, infinity),
                      framestep_test:dismiss(Worker),
                      Ended;
                  {ok, Failure} -> Declare(Failure)
              end,
    last(Plan, Id, Verdict, fun() -> tests(Rest, Fixture, Suite, Module, Plan) end).

supervise(Module, Name, Tags, Context, #{timeout := Usual, capture_log := Captures}) ->
    {Supervisor, Timeout} = {self(), maps:get(timeout, Tags, Usual)},
    {Pid, Monitor} =
        spawn_monitor(fun() ->
                              ?ON_EXIT:register(self()),
                              Own = maps:merge(Context, Tags#{test_pid => self()}),
                              Test = fun() -> attempt(fun() -> Module:Name(Module:'__ex_unit__'(setup, with_folder(Own))) end) end,
                              Supervisor ! {self(), capturing(maps:get(capture_log, Own, Captures), Test)},
                              exit(self(), shutdown),
                              exit(shutdown)
                      end),
    Verdict = receive
                  {Pid, Ended} -> receive {'DOWN', Monitor, _, _, _} -> Ended end;
                  {'DOWN', Monitor, _, _, Reason} -> {died, Reason}
              after Timeout ->
                      {current_stacktrace, Trace} = process_info(Pid, current_stacktrace),
                      exit(Pid, kill),
                      receive {'DOWN', Monitor, _, _, _} -> {timeout, Timeout, Trace} end
              end,
    case {Verdict, ?ON_EXIT:run(Pid, Timeout)} of
        {{ok, _}, ok} -> {ok, ok};
        {{ok, _}, {Class, Why, Where}} -> failure(Class, Why, Where);
        _ -> Verdict
    end.

failure({'EXIT', _}, Reason, _) -> {died, Reason};
failure(Class, Reason, Trace) -> {raised, Class, Reason, Trace}.

attempt(Fun) ->
    try Fun() of
        Value -> {ok, Value}
    catch
        Class:Reason:Trace -> {raised, Class, Reason, Trace}
    end.

%% What a failed test has logged is shown with it.
capturing(false, Test) -> Test();
capturing(true, Test) -> capturing([], Test);
capturing(Options, Test) ->
    {Verdict, Log} = 'Elixir.ExUnit.CaptureLog':with_log(Options, Test),
    element(1, Verdict) =:= ok orelse io:put_chars(Log),
    Verdict.

with_folder(#{tmp_dir := Wanted, module := Module, test := Name} = Context) when Wanted =/= false ->
    Plain = fun(Atom) -> 'Elixir.String':replace(atom_to_binary(Atom), [<<C>> || C <- " [~#%&*{}\\:<>?/+|\"]"], <<"-">>) end,
    Unique = <<(Plain(Name))/binary, "-", (integer_to_binary(erlang:phash2(Name), 16))/binary>>,
    Folder = 'Elixir.Path':expand('Elixir.Path':join([<<"tmp">>, Plain(Module), Unique | [Wanted || is_binary(Wanted)]])),
    'Elixir.File':'rm_rf!'(Folder),
    'Elixir.File':'mkdir_p!'(Folder),
    Context#{tmp_dir := Folder};
with_folder(Context) -> Context.

%%% Failures in Elixir's words

explained(Where, {raised, Class, Reason, Trace} = Verdict) -> worded(Where, fun() -> words(Class, Reason, Trace) end, Verdict);
explained(Where, {died, Reason} = Verdict) ->
    worded(Where, fun() -> ["killed by an exit signal: ", 'Elixir.Exception':format_exit(Reason)] end, Verdict);
explained(_, Verdict) -> Verdict.

worded(Where, Words, Verdict) ->
    try unicode:characters_to_binary([Where, Words()]) of
        Text -> {explained, Text, Verdict}
    catch
        _:_ -> Verdict
    end.

words(error, #{'__struct__' := 'Elixir.ExUnit.MultiError', errors := Errors}, _) ->
    lists:join("\n", [words(Class, Reason, Trace) || {Class, Reason, Trace} <- Errors]);
words(error, #{'__struct__' := 'Elixir.ExUnit.AssertionError', message := Message, context := Context} = Error, _) ->
    Code = fun(Text) when is_binary(Text) -> Text; (Tree) -> 'Elixir.Macro':to_string(Tree) end,
    Value = fun(Term) -> 'Elixir.Kernel':inspect(Term) end,
    Left = if is_atom(Context) -> Value; true -> Code end,
    Rows = [{"doctest: ", doctest, Code}, {"code:  ", expr, Code}, {"arguments: ", args, Value},
            {"left:  ", left, Left}, {"right: ", right, Value}],
    Mailbox = [["\nmailbox: ", Value(Messages)] || {mailbox, _, [_ | _] = Messages} <- [Context]],
    [string:trim(Message), [[$\n, Title, string:trim(Spell(It))] || {Title, Key, Spell} <- Rows, #{Key := It} <- [Error],
                                                                    It =/= ex_unit_no_meaningful_value], Mailbox];
words(Class, Reason, Trace) -> 'Elixir.Exception':format_banner(Class, Reason, Trace).
