%% crypto, incremental MD5, and closures in the external format.
-module(hashes).
-export([main/1]).
-import(calls, [below/1, pick/1, some/2, times/2, any/1, rarely/2, since/1, show/3, show/4]).

main(Seed) ->
    calls:seed(Seed),
    show(crypto, supports, [hashs]),
    show(crypto, info_fips, []),
    times(900, fun operation/0),
    Big = binary:copy(<<"0123456789">>, 5000),
    [io:format("large ~w~n", [crypto:hash(Hash, Big)]) || Hash <- sized()],
    crypto:rand_seed(),
    show(rand, uniform, [9], fun(N) -> 1 =< N andalso N =< 9 end),
    Closures = [fun(X) -> {X, Seed, fun main/1} end, fun() -> Big end, fun data/0],
    [First | _] = Again = binary_to_term(term_to_binary(Closures, [compressed])),
    io:format("closures ~w~n", [{Again =:= Closures, element(2, First(1))}]).

sized() -> crypto:supports(hashs) -- [shake128, shake256].

hash() -> rarely([x, 1], pick(sized())).

bytes() -> list_to_binary(some(pick([3, 150]), fun() -> below(256) end)).

data() -> rarely([x, [256], <<1:1>>], any([fun bytes/0, fun() -> [bytes(), 7 | bytes()] end])).

%% Calls on a state, which is opaque and so is not shown.
fed(Module, Init, Args, Update, Final, Last) ->
    Parts = some(3, fun data/0),
    Result = try
        State = lists:foldl(fun(Part, Before) -> Module:Update(Before, Part) end, apply(Module, Init, Args), Parts),
        apply(Module, Final, [State | Last])
    catch error:{Tag, _, Text} -> {Tag, Text}; error:Reason -> Reason
    end,
    io:format("~w ~w -> ~w~n", [Final, {Args, Parts}, Result]).

operation() ->
    case below(14) of
        0 -> show(crypto, hash, [hash(), data()]);
        1 -> fed(crypto, hash_init, [hash()], hash_update, hash_final, []);
        2 -> show(crypto, hash_info, [pick([x | crypto:supports(hashs)])]);
        3 -> show(crypto, mac, [rarely([x], hmac), hash(), data(), data()]);
        4 -> fed(crypto, mac_init, [hmac, hash(), data()], mac_update, mac_finalN, [below(17)]);
        5 -> Good = [pick([sha, sha224, sha256, sha384, sha512]), bytes(), bytes(), 1 + below(5), 1 + below(80)],
             %% Which of two faults is reported varies.
             {Before, [Arg | After]} = lists:split(below(5), Good),
             show(crypto, pbkdf2_hmac, Before ++ [pick([Arg, Arg, 0, x, md5, sha3_256]) | After]);
        6 -> Data = data(), show(crypto, pick([hash_equals, exor]), [Data, pick([Data, data()])]);
        7 -> fed(erlang, md5_init, [], md5_update, md5_final, []);
        8 -> show(crypto, strong_rand_bytes, [rarely([x, -1], below(40))], fun erlang:byte_size/1);
        9 -> From = below(600) - 300, To = From + below(4),
             show(crypto, rand_uniform, [From, To], fun(N) -> From =< N andalso N < To end);
        10 -> show(crypto, hash_xof, [pick([shake128, shake256]), data(), below(2000) + 8]);
        11 -> show(crypto, pick([hash_final, mac_final, rand_seed]), [pick([x, <<1>>])]);
        12 -> show(erlang, md5_final, [data()]);
        13 -> State = crypto:hash_init(pick(sized())),
              _ = crypto:hash_update(State, bytes()),
              io:format("immutable ~w~n", [crypto:hash_final(State)])
    end.
