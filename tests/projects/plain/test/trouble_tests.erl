%% None of these keeps the last from running.
-module(trouble_tests).
-include_lib("eunit/include/eunit.hrl").

first_test() -> put(kept, true).

endless_test() -> count:up(0).

sleepy_test_() -> {spawn, ?_test(timer:sleep(6000))}.

unsupported_test() -> erlang:load_nif("nif", 0).

halting_test() -> halt(0).

linked_test_() -> {spawn, ?_test(begin spawn_link(fun() -> exit(broken) end), timer:sleep(10) end)}.

fixture_test_() ->
    [{"before", setup, fun() -> error(no_table) end, [?_test(ok)]},
     {"after", setup, fun() -> ok end, fun(ok) -> error(stuck) end, [?_test(ok)]}].

broken_test_() -> error(no_tests).

slow_group_test_() -> {spawn, {timeout, 1, [?_test(timer:sleep(2000)), ?_test(ok)]}}.

spoiled_test_() -> [{"spoils", ?_test(put(spoiled, true))}, {"$(touch x) \e[31m'it'", ?_assertEqual(undefined, get(spoiled))}].

last_test() -> ?assert(get(kept)).
