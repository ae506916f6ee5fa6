%% Appends to a binary N times, to a bit string N times, and in a comprehension.
-module(binary_appends).
-export([main/1]).

main(N) ->
    Bytes = bytes(N, <<>>),
    {byte_size(Bytes), bit_size(bits(N, <<>>)), byte_size(<< <<X:16>> || <<X:32>> <= Bytes >>)}.

bytes(0, Binary) -> Binary;
bytes(N, Binary) -> bytes(N - 1, <<Binary/binary, N:32>>).

bits(0, Bits) -> Bits;
bits(N, Bits) -> bits(N - 1, <<Bits/bits, N:3>>).
