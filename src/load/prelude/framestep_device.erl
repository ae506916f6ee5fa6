%% The I/O server behind standard input and output, or standard error. Only a program that reads, or
%% speaks the I/O protocol itself, needs it: io:format and its kin write to these devices in one step.
-module(framestep_device).
-export([serve/1]).

serve(Stream) ->
    framestep_process:ready(ok),
    put(unread, <<>>),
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
request({setopts, Options}, Stream) ->
    framestep_device:setopts(Stream, Options);
request(getopts, standard_error) ->
    [{encoding, unicode}];
request(getopts, _) ->
    {Binary, Encoding} = framestep_device:options(),
    [{binary, Binary}, {encoding, Encoding}];
request({get_geometry, _}, _) ->
    {error, enotsup};
request({get_line, Encoding, Prompt}, standard_io) ->
    input(Prompt, Encoding, get_line, fun(_) -> line(next()) end);
request({get_chars, Encoding, Prompt, Count}, standard_io) ->
    input(Prompt, Encoding, collect_chars, fun(Own) -> chars(Count, Own, <<>>) end);
request({get_until, Encoding, Prompt, Module, Function, Args}, standard_io) ->
    More = fun(State, Chars) -> apply(Module, Function, [State, Chars | Args]) end,
    input(Prompt, Encoding, Function, fun(Own) -> until(More, [], Own, Prompt) end);
request({get_line, Prompt}, standard_io) ->
    request({get_line, latin1, Prompt}, standard_io);
request({get_chars, Prompt, Count}, standard_io) ->
    request({get_chars, latin1, Prompt, Count}, standard_io);
request({get_until, Prompt, Module, Function, Args}, standard_io) ->
    request({get_until, latin1, Prompt, Module, Function, Args}, standard_io);
request(Request, standard_error) ->
    {error, {request, Request}};
request(_, _) ->
    {error, request}.

requests([], Result, _) -> Result;
requests(_, {error, _} = Error, _) -> Error;
requests([Request | Rest], _, Stream) -> requests(Rest, request(Request, Stream), Stream).

%% Read gives bytes in the device's own encoding, or {as_it_is, Reply}.
input(Prompt, Wanted, Failure, Read) ->
    {Binary, Own} = framestep_device:options(),
    try
        prompt(Prompt),
        Read(Own)
    of
        {as_it_is, Reply} -> Reply;
        <<>> -> eof;
        Bytes ->
            case unicode:characters_to_binary(Bytes, Own, Wanted) of
                Text when is_binary(Text), Binary -> Text;
                Text when is_binary(Text) -> unicode:characters_to_list(Text, Wanted);
                _ -> {error, {no_translation, Own, Wanted}}
            end
    catch
        _:_ -> {error, Failure}
    end.

prompt('') -> ok;
prompt([]) -> ok;
prompt(Prompt) -> request({put_chars, unicode, io_lib:format_prompt(Prompt, unicode)}, standard_io).

%% The rest of the present line, or else the next one. It is empty at the end.
next() ->
    case put(unread, <<>>) of
        <<>> ->
            case framestep_outside:read_line() of
                eof -> <<>>;
                Line -> Line
            end;
        Rest -> Rest
    end.

line(Bytes) ->
    Size = byte_size(Bytes) - 2,
    case Bytes of
        <<Line:Size/binary, "\r\n">> -> <<Line/binary, "\n">>;
        _ -> Bytes
    end.

chars(0, _, <<>>) -> {as_it_is, case framestep_device:options() of {true, _} -> <<>>; _ -> [] end};
chars(0, _, Taken) -> Taken;
chars(Count, Own, Taken) ->
    case next() of
        <<>> -> Taken;
        Bytes ->
            {Left, Rest} = skip(Count, Own, Bytes),
            put(unread, Rest),
            chars(Left, Own, <<Taken/binary, Bytes:(byte_size(Bytes) - byte_size(Rest))/binary>>)
    end.

skip(Count, _, Bytes) when Count =:= 0; Bytes =:= <<>> -> {Count, Bytes};
skip(Count, latin1, Bytes) ->
    Size = min(Count, byte_size(Bytes)),
    {Count - Size, binary_part(Bytes, Size, byte_size(Bytes) - Size)};
skip(Count, unicode, <<_/utf8, Rest/binary>>) -> skip(Count - 1, unicode, Rest);
skip(Count, unicode, <<_, Rest/binary>>) -> skip(Count - 1, unicode, Rest).

until(More, State, Own, Prompt) ->
    Chars = case next() of
                <<>> -> eof;
                Bytes -> [_ | _] = unicode:characters_to_list(Bytes, Own)
            end,
    case More(State, Chars) of
        {done, Result, Rest} ->
            Rest =:= eof orelse put(unread, unicode:characters_to_binary(Rest, unicode, Own)),
            case framestep_device:options() of
                {true, _} when is_list(Result) -> {as_it_is, unicode:characters_to_binary(Result)};
                _ -> {as_it_is, Result}
            end;
        {more, _} when Chars =:= eof -> {as_it_is, eof};
        {more, Next} ->
            prompt(Prompt),
            until(More, Next, Own, Prompt)
    end.
