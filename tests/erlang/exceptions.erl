%% Raising, catching, cleaning up and raising again.
-module(exceptions).
-compile([export_all, nowarn_export_all]).

classes() -> [try raise(Class) catch C:R -> {C, R} end || Class <- [throw, error, exit]].
raise(throw) -> throw(ball);
raise(error) -> error(broken);
raise(exit) -> exit(done).

old_catch() ->
    {'EXIT', {Reason, [_ | _]}} = (catch raise(error)),
    {catch raise(throw), catch raise(exit), Reason, catch 1}.

passing_through() -> try raise(exit) catch throw:_ -> wrong; error:_ -> wrong end.
of_is_unprotected() -> try id(1) of 1 -> raise(throw) catch _ -> wrong end.
no_of_clause() -> try id(1) of 2 -> two catch _:_ -> wrong end.

cleaning_up() ->
    try
        try raise(throw) after io:format("inner ") end
    after
        io:format("outer")
    end.
after_replaces() -> try raise(error) after raise(exit) end.

raising_again() -> try raise(throw) catch C:R:Trace -> erlang:raise(C, {again, R}, Trace) end.
changing_class() ->
    try
        try raise(throw) catch _:R:Trace -> erlang:raise(exit, R, Trace) end
    catch
        Class:Reason:Again -> {M, F, A, _} = hd(Again), {Class, Reason, M, F, A}
    end.
bad_class() -> try raise(throw) catch _:R:Trace -> erlang:raise(id(nonsense), R, Trace) end.

trace_of_a_built_in() -> top(fun() -> element(id(3), {a}) end).
trace_of_a_clause() -> top(fun() -> raise(id(other)) end).
trace_with_arguments() -> top(fun() -> refuse(1) end).
trace_of_undef() -> top(fun() -> no_such_module:f(1) end).
refuse(X) -> error(refused, [X]).
top(Fun) -> try Fun() catch error:Reason:Trace -> {M, F, A, _} = hd(Trace), {Reason, M, F, A} end.

badmatch() -> {ok, _} = id(error).
case_clause() -> case id(3) of 1 -> one end.
if_clause() -> X = id(0), if X > 0 -> positive end.

id(X) -> X.
