%% Matches along a binary of N pieces: by characters, off the byte boundary, and by splitting.
-module(binary_matches).
-export([main/1]).

main(N) ->
    Text = binary:copy(<<"é,"/utf8>>, N),
    {characters(Text, 0), ones(Text, 0), fields(Text, 0)}.

characters(<<_/utf8, Rest/binary>>, Count) -> characters(Rest, Count + 1);
characters(<<>>, Count) -> Count.

ones(<<Bit:1, _:10, Rest/bits>>, Count) -> ones(Rest, Count + Bit);
ones(_, Count) -> Count.

fields(Text, Count) ->
    case binary:split(Text, <<",">>) of
        [_, Rest] -> fields(Rest, Count + 1);
        [_] -> Count
    end.
