-module(shop_tests).
-include_lib("eunit/include/eunit.hrl").
-include("shop.hrl").

total_test() -> ?assertEqual(240, shop:total([#item{price = 2}])).

project_test_() ->
    [{"profile", ?_assertEqual(50, shop:discount())},
     {"transform", ?_assertEqual(700, shop:stamp())},
     {"configuration", ?_assertEqual({ok, shells}, application:get_env(shop, currency))},
     {"priv", ?_assertEqual({ok, <<"Welcome\n">>}, file:read_file(filename:join(code:priv_dir(shop), "greeting")))}].

crash_test() -> ?assertEqual(0, shop:total([#item{name = plum}])).

wrong_test() ->
    io:format("adding up~n"),
    ?assertEqual(1, shop:total([])).

other_exception_test() -> ?assertError(no_price, shop:total([#item{}])).

caught_test() -> ?assertEqual(0, catch shop:total([#item{}])).

till_test_() ->
    {foreach, fun till:start/0, fun till:stop/1,
     [{"shares", ?_assertEqual(25, till:share(4))},
      {"nobody's share", ?_assertEqual(0, till:share(0))},
      {"gone", ?_test(begin gen_server:cast(till, {lose, all}), timer:sleep(10), till:share(1) end)}]}.
