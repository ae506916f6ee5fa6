-module(count).
-export([up/1]).

up(N) -> up(N + 1).
