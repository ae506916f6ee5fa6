#!/usr/bin/env escript
%% Makes the calls in one file, in order and in one process, and writes their outcomes to another.
main([In, Out]) ->
    {ok, Calls} = file:read_file(In),
    erase(),
    ok = file:write_file(Out, term_to_binary([outcome(Call) || Call <- binary_to_term(Calls)])).

outcome({spell, Term}) ->
    %% From OTP 26 the order of atom keys must be asked for.
    Format = case erlang:system_info(otp_release) of "25" -> "~tw"; _ -> "~tkw" end,
    unicode:characters_to_binary(io_lib:format(Format, [Term]));
outcome({Module, Function, Arguments}) ->
    try {value, apply(Module, Function, Arguments)}
    catch Class:Reason -> {Class, Reason}
    end.
