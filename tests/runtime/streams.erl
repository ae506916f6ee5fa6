%% zlib.
-module(streams).
-export([main/1]).
-import(calls, [below/1, pick/1, some/2, times/2, any/1, rarely/2, since/1, show/3, show/4]).

main(Seed) ->
    calls:seed(Seed),
    times(60, fun at_once/0),
    times(150, fun in_parts/0),
    ok.

text() ->
    Words = some(30, fun() -> pick([<<"frame ">>, <<"stack ">>, <<(below(1 bsl 16)):16>>]) end),
    rarely([binary:copy(list_to_binary(Words), 900)], list_to_binary(Words)).

%% Neither the arguments nor the result is spelled out, since they may be large.
call(Function, Args) ->
    {Result, Shown} = try apply(zlib, Function, Args) of
        Value -> {Value, digest(Value)}
    catch error:Reason -> {failed, {error, Reason}}
    end,
    io:format("~w ~w -> ~w~n", [Function, [digest(Arg) || Arg <- Args], Shown]),
    Result.

digest(Data) when is_binary(Data); is_list(Data) -> {iolist_size(Data), erlang:crc32(Data)};
digest({Mark, Data}) -> {Mark, digest(Data)};
digest(Stream) when is_reference(Stream) -> stream;
digest(Other) -> Other.

damaged(Packed) ->
    case below(8) of
        0 -> binary:part(Packed, 0, below(byte_size(Packed)));
        1 -> <<Packed/binary, Packed/binary>>;
        2 -> <<Packed/binary, "tail">>;
        3 -> <<7, Packed/binary>>;
        _ -> Packed
    end.

at_once() ->
    {Pack, Unpack} = pick([{compress, uncompress}, {zip, unzip}, {gzip, gunzip}]),
    call(Pack, [rarely([x], [$a, <<"b">>])]),
    call(Unpack, [damaged(call(Pack, [text()]))]).

in_parts() ->
    Z = call(open, []),
    Window = pick([15, 15, -15, 31, 10]),
    Dictionary = [<<"frame stack ">> || Window =:= 15, below(3) =:= 0],
    call(pick([deflateEnd, inflateReset, getBufSize]), [Z]),
    call(deflateInit, [Z, below(10), deflated, Window, 1 + below(9), pick([default, filtered, huffman_only, rle])]),
    call(inflateInit, [Z]),
    [call(deflateSetDictionary, [Z, It]) || It <- Dictionary],
    Parts = some(3, fun() ->
        case below(8) of
            0 -> call(deflateParams, [Z, below(10), default]), [];
            _ -> call(deflate, [Z, text(), pick([none, sync, full])])
        end
    end),
    Packed = iolist_to_binary([Parts, call(deflate, [Z, text(), finish])]),
    call(crc32, [Z]),
    below(2) =:= 0 andalso call(deflateReset, [Z]),
    call(deflateEnd, [Z]),
    call(inflateInit, [Z, Window, pick([cut, reset, error])]),
    Input = damaged(Packed),
    {Front, Back} = split_binary(Input, below(byte_size(Input) + 1)),
    Inflate = pick([inflate, safeInflate]),
    inflate(Inflate, Z, Front, Dictionary) andalso inflate(Inflate, Z, Back, Dictionary)
        andalso call(inflateGetDictionary, [Z]) =/= failed andalso call(inflateEnd, [Z]),
    call(set_controlling_process, [Z, rarely([x], 1)]),
    call(close, [Z]),
    call(pick([close, deflateInit, inflateEnd]), [Z]).

inflate(Function, Z, Input, Dictionary) ->
    case call(Function, [Z, Input]) of
        {continue, _} -> inflate(Function, Z, [], Dictionary);
        Stopped when Stopped =:= failed; element(1, Stopped) =:= need_dictionary ->
            Dictionary =/= [] andalso call(inflateSetDictionary, [Z, Dictionary]) =:= ok
                andalso inflate(Function, Z, [], []);
        _ -> true
    end.
