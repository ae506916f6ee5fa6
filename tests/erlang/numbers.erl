%% Integers of any size, floats and characters.
-module(numbers).
-compile([export_all, nowarn_export_all]).

factorial() -> factorial(25).
factorial(0) -> 1;
factorial(N) when N > 0 -> N * factorial(N - 1).

modular_power() -> power(7, 1 bsl 70, 1000000007).
power(_, 0, _) -> 1;
power(B, E, M) when E band 1 =:= 1 -> B * power(B, E - 1, M) rem M;
power(B, E, M) -> power(B * B rem M, E bsr 1, M).

square_root() -> newton(2, 1.0).
newton(X, Guess) when abs(Guess * Guess - X) < 1.0e-12 -> Guess;
newton(X, Guess) -> newton(X, (Guess + X / Guess) / 2).

rounding() -> [{round(X), trunc(X), floor(X), ceil(X)} || X <- [2.5, -2.5, 0.49, 1.0e18]].
division() -> [{A div B, A rem B, A / B} || A <- [7, -7], B <- [2, -2]].
literals() -> {16#ff, 2#1010, 36#z, $a, $\n, $λ, 1_000_000, 0.1, -1.5e-7, 1.0e300}.
mixed_equality() -> [{A == B, A =:= B, A < B} || {A, B} <- [{1, 1.0}, {2, 2}, {1, 1.5}]].
float_patterns() -> [kind(X) || X <- [1, 1.0, 0.5]].
kind(1) -> integer_one;
kind(1.0) -> float_one;
kind(_) -> other.

by_zero() -> [1 div X || X <- [1, 0]].
overflow() -> lists:foldl(fun(X, Product) -> X * Product end, 1.0, [1.0e200, 1.0e200]).
trigonometry() -> {math:sin(math:pi() / 2), math:atan2(1, 1), math:log2(1024), math:pow(2, 0.5)}.
