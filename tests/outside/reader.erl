%% Reads standard input in every way. It prints a line for each call.
-module(reader).
-export([main/1]).

main(_) ->
    Calls = [fun() -> io:get_line("line> ") end,
             fun() -> io:get_chars("", 2) end,
             fun() -> file:read(standard_io, 2) end,
             fun() -> io:fread("", "~d ~s") end,
             fun() -> io:read("") end,
             %% In OTP 25 this crashes the server if it has read ahead.
             fun() -> erlang:system_info(otp_release) =:= "25" orelse io:setopts([binary]) end,
             fun() -> io:get_line('') end,
             fun() -> file:read_line(standard_io) end,
             fun() -> io:get_line(standard_io, "") end,
             fun() -> io:get_line("") end],
    lists:foreach(fun(Call) -> io:format("~w~n", [Call()]) end, Calls).
