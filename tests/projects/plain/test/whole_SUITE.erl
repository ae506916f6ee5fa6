-module(whole_SUITE).
-export([all/0]).

all() -> [].
