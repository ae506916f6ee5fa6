%% Seeded choices, and the line that is printed for a call.
-module(calls).
-export([seed/1, below/1, pick/1, some/2, times/2, any/1, rarely/2, since/1, show/3, show/4]).

seed(Seed) -> put(seed, Seed * 7919).

below(N) ->
    Next = (get(seed) * 48271 + 11) rem 2147483647,
    put(seed, Next),
    (Next bsr 4) rem N.

pick(Choices) -> lists:nth(below(length(Choices)) + 1, Choices).

any(Makers) -> (pick(Makers))().

rarely(Odd, Usual) ->
    case below(16) of 0 -> pick(Odd); _ -> Usual end.

times(N, Make) -> [Make() || _ <- lists:seq(1, N)].

some(Most, Make) -> times(below(Most + 1), Make).

since(Release) -> list_to_integer(erlang:system_info(otp_release)) >= Release.

show(Module, Function, Args) -> show(Module, Function, Args, fun(Value) -> Value end).

%% Specified leaves out what OTP does not specify. Gives the value, or `failed`.
show(Module, Function, Args, Specified) ->
    {Result, Shown} =
        try apply(Module, Function, Args) of
            Value -> {Value, Specified(Value)}
        catch
            Class:Reason:Trace -> {failed, {Class, reason(Reason), cause(Trace)}}
        end,
    io:format("~w/~w ~w -> ~w~n", [Function, length(Args), plain(Args), plain(Shown)]),
    Result.

reason({Tag, {_CFile, _Line}, Text}) when is_list(Text) -> {Tag, Text};
reason(Reason) -> Reason.

cause([{_, _, _, Info} | _]) ->
    maps:get(cause, proplists:get_value(error_info, Info, #{}), none).

plain(Term) when is_reference(Term) -> reference;
plain(Term) when is_pid(Term) -> pid;
plain(Term) when is_function(Term) -> function;
plain({re_pattern, Groups, Unicode, Crlf, _}) -> {re_pattern, Groups, Unicode, Crlf};
plain([Head | Tail]) -> [plain(Head) | plain(Tail)];
plain(Term) when is_tuple(Term) -> list_to_tuple(plain(tuple_to_list(Term)));
plain(Term) when is_map(Term) -> {map, lists:sort(plain(maps:to_list(Term)))};
plain(Term) -> Term.
