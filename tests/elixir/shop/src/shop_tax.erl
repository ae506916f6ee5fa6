-module(shop_tax).
-export([on/1]).

on(Amount) -> Amount div 5.
