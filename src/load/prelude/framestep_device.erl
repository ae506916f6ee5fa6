%% The I/O server behind standard output or standard error. Only a program that speaks the I/O
%% protocol itself needs it: io:format and its kin write to these devices in one step.
-module(framestep_device).
-export([serve/1]).

serve(Stream) ->
    framestep_process:ready(ok),
    loop(Stream).

loop(Stream) ->
    receive
        {io_request, From, ReplyAs, Request} -> From ! {io_reply, ReplyAs, request(Request, Stream)};
        _ -> ok
    end,
    loop(Stream).

request({put_chars, Encoding, Module, Function, Args}, Stream) ->
    try apply(Module, Function, Args) of
        Chars -> request({put_chars, Encoding, Chars}, Stream)
    catch
        _:_ -> {error, Function}
    end;
request({put_chars, Encoding, Chars}, Stream) ->
    case catch unicode:characters_to_binary(Chars, Encoding) of
        Text when is_binary(Text) -> framestep_device:write(Stream, Text);
        _ -> {error, put_chars}
    end;
request({put_chars, Chars}, Stream) ->
    request({put_chars, latin1, Chars}, Stream);
request({put_chars, Module, Function, Args}, Stream) ->
    request({put_chars, latin1, Module, Function, Args}, Stream);
request({requests, Requests}, Stream) ->
    requests(Requests, ok, Stream);
request({setopts, _}, _) ->
    ok;
request(getopts, _) ->
    [{binary, false}, {encoding, unicode}];
request({get_geometry, _}, _) ->
    {error, enotsup};
request(Input, _) when element(1, Input) =:= get_line;
                       element(1, Input) =:= get_chars;
                       element(1, Input) =:= get_until ->
    io:get_line("");
request(_, _) ->
    {error, request}.

requests([], Result, _) -> Result;
requests(_, {error, _} = Error, _) -> Error;
requests([Request | Rest], _, Stream) -> requests(Rest, request(Request, Stream), Stream).
