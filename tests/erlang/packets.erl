%% The bit syntax.
-module(packets).
-compile([export_all, nowarn_export_all]).

header() ->
    [{Version, Words, Length, Flags, Offset, Rest} ||
        <<Version:4, Words:4, _, Length:16, Flags:3, Offset:13, Rest/binary>> <- [<<69, 0, 0, 84, 64, 1, "hi">>]].

integers() -> [<<N:16/big, N:16/little, N:12/little, N:4, N:2/unit:8>> || N <- [258, -2]].
signs() -> [{S, U, L} || <<S:8/signed, U:8, L:16/little-signed>> <- [<<255, 255, 254, 255>>]].
wide() -> [N || <<N:72>> <- [<<(1 bsl 70):72>>]].
floats() -> [{B, F, G, H} || X <- [1.5], <<F/float, G:32/float-little, H:16/float>> = B <- [<<X/float, X:32/float-little, X:16/float>>]].
encodings() -> [<<C/utf8, C/utf16, C/utf32-little>> || C <- [$a, 16#1F600]].
decoding() -> [C || <<C/utf8>> <= <<"añ€"/utf8, 255, "b">>].

frames() -> frames(<<2, "ab", 0, 3, "cde", 9, "f">>).
frames(<<Size, Body:Size/binary, Rest/binary>>) -> [Body | frames(Rest)];
frames(Rest) -> [{incomplete, Rest}].

computed_size() -> [{Body, Tail} || <<N, Body:(N * 8 - 4)/bits, Tail/bits>> <- [<<2, 171, 205>>]].
text_prefix() -> [Name || <<"user:", Name/binary>> <- [<<"user:ada">>, <<"root">>]].
hexadecimal() -> <<<<(lists:nth(N + 1, "0123456789abcdef"))>> || <<N:4>> <= <<222, 173>>>>.
appending() -> lists:foldl(fun(Bit, Acc) -> <<Acc/bits, Bit:1>> end, <<>>, [1, 0, 1, 1, 0, 0, 1, 0, 1]).
bad_value() -> [<<X:8>> || X <- [a]].
bad_size() -> [<<X:3/binary>> || X <- [<<1>>]].
partial_byte() -> [<<X/binary>> || X <- [<<1:3>>]].
