%% What a built-in hands over when it is given a fun, which only the machine can call.
-module(framestep_prelude).

-export([replace/2, format/3]).

%% binary:replace/3,4. Every second part is a match.
replace(F, Parts) ->
    try
        iolist_to_binary(replaced(F, Parts))
    catch
        _:_ -> error(badarg)
    end.

replaced(F, [Kept, Match | Parts]) ->
    New = F(Match),
    [Kept, New | replaced(F, Parts)];
replaced(_F, [Last]) -> [Last].

%% io:format/2,3, when a fun orders the keys of maps.
format(Device, Format, Arguments) ->
    io:put_chars(Device, io_lib:format(Format, Arguments, [])).
