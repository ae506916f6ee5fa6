%% Generators and filters.
-module(comprehensions).
-compile([export_all, nowarn_export_all]).

triples() -> [{A, B, C} || C <- lists:seq(1, 13), B <- lists:seq(1, C), A <- lists:seq(1, B), A * A + B * B =:= C * C].

quicksort() -> quicksort([3, b, 1.5, "s", {t}, 2, a]).
quicksort([]) -> [];
quicksort([P | Xs]) -> quicksort([X || X <- Xs, X < P]) ++ [P | quicksort([X || X <- Xs, X >= P])].

permutations() -> permutations([1, 2, 3]).
permutations([]) -> [[]];
permutations(Xs) -> [[X | Rest] || X <- Xs, Rest <- permutations(Xs -- [X])].

shadowing() -> X = outer, {[X || X <- [1, 2]], X}.
failing_guard_filters() -> [X || X <- [[a], b, [c, d]], length(X) > 0].
only_a_filter() -> {[yes || id(true)], [yes || id(false)]}.
bits_from_a_list() -> <<<<X:2>> || X <- [0, 1, 2, 3, 1]>>.
bad_generator() -> [X || X <- id([1 | tail])].
bad_filter() -> [X || X <- [1], id(X)].
order_of_effects() -> [io:format("~w~w ", [X, Y]) || X <- [a, b], Y <- [1, 2]].

id(X) -> X.
