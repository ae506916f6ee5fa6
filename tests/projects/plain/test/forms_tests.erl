%% Every way to write a test. EUnit itself passes them all.
-module(forms_tests).
-include_lib("eunit/include/eunit.hrl").
-export([helper/0]).

helper() -> ok.

lazy_test_() -> lazy(3).

lazy(0) -> [];
lazy(N) -> {generator, fun() -> [?_assert(N > 0) | lazy(N - 1)] end}.

named_test_() -> [{test, ?MODULE, helper}, {?MODULE, helper}, {<<"binary">>, fun helper/0}, {"outer", {"inner", ?_test(ok)}}].

order_test_() ->
    {"table", setup, fun() -> ets:new(stock, [public]) end, fun ets:delete/1,
     fun(Table) ->
             [{"insert", ?_test(ets:insert(Table, {plum, 1}))},
              {"lookup", ?_assertEqual([{plum, 1}], ets:lookup(Table, plum))}]
     end}.

place_test_() ->
    [{setup, local, fun erlang:self/0, fun(Owner) -> ?_assertEqual(Owner, self()) end},
     {setup, fun erlang:self/0, fun(Owner) -> ?_assertNotEqual(Owner, self()) end},
     {spawn, [?_test(put(key, 1)), ?_assertEqual(1, get(key)), {spawn, ?_assertEqual(undefined, get(key))}]}].

each_test_() ->
    [{foreach, fun() -> register(mine, spawn(timer, sleep, [infinity])) end, fun(_) -> unregister(mine) end,
      [?_assert(is_pid(whereis(mine))), fun(true) -> ?_test(ok) end]},
     {foreachx, fun(X) -> X * 2 end, [{X, fun(Given, Twice) -> ?_assertEqual(Given * 2, Twice) end} || X <- [1, 2]]},
     {setup, fun() -> 5 end, {with, [fun(5) -> ok end]}},
     {with, 6, [fun(6) -> ok end]}].

meeting_test_() ->
    {inparallel, [?_test(begin register(host, self()), receive guest -> ok end end),
                  {inorder, [?_test(timer:sleep(50)), ?_test(host ! guest)]}]}.

patient_test_() ->
    [{timeout, 20, ?_test(timer:sleep(5100))},
     {timeout, 1, {setup, fun() -> timer:sleep(1100) end, [?_test(ok)]}}].

output_test() ->
    io:format("~w plums", [3]),
    ?assertEqual("3 plums", lists:flatten(?capturedOutput)).
