%% A parse transform that gives a module the function stamp/0.
-module(money_stamp).
-export([parse_transform/2]).

parse_transform(Forms, _) ->
    lists:flatmap(fun({attribute, At, module, _} = Form) -> [Form, {attribute, At, export, [{stamp, 0}]}];
                     ({eof, At} = Form) -> [{function, At, stamp, 0, [{clause, At, [], [], [{integer, At, money:cents(7)}]}]}, Form];
                     (Form) -> [Form]
                  end, Forms).
