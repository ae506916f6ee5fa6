%% Records and alias patterns.
-module(records).
-compile([export_all, nowarn_export_all]).

-record(account, {owner, balance = 0, history = []}).
-record(bank, {main = #account{owner = bank}}).

defaults() -> {#bank{}, #account{_ = none}, #account.balance, record_info(fields, account)}.
deposits() -> lists:foldl(fun deposit/2, #account{owner = "Ada"}, [10, 32]).
deposit(Sum, #account{balance = Balance, history = History} = Account) ->
    Account#account{balance = Balance + Sum, history = [Sum | History]}.

nested() -> [Bank#bank.main#account.owner || Bank <- [#bank{}]].
in_guards() -> [standing(X) || X <- [#account{balance = -1}, #account{}, {account}, 3]].
standing(A) when A#account.balance < 0 -> overdrawn;
standing(A) when is_record(A, account) -> fine;
standing(_) -> no_account.

bad_access() -> [X#account.owner || X <- [#bank{}]].
bad_update() -> [X#account{balance = 1} || X <- [nothing]].
aliases() -> [{All, Pair, A, Rest} || All = [{A, _} = Pair | Rest] <- [[{1, 2}, 3], [4]]].
repeated_variables() -> [same || {X, X} <- [{1, 1}, {1, 1.0}, {[a], [a]}]].
