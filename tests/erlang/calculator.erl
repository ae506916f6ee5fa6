%% A scanner, a parser and an evaluator.
-module(calculator).
-compile([export_all, nowarn_export_all]).

precedence() -> calculate("2 + 3 * (4 - 1) / 2").
tree() -> parse(scan("-1 - 2 - 3")).
by_zero() -> calculate("1 / (2 - 2)").
unbalanced() -> calculate("(1 + 2").
stray_character() -> calculate("1 ? 2").

calculate(Text) -> evaluate(parse(scan(Text))).

scan([]) -> [];
scan([$\s | Rest]) -> scan(Rest);
scan([C | _] = Text) when C >= $0, C =< $9 ->
    {Digits, Rest} = lists:splitwith(fun(D) -> D >= $0 andalso D =< $9 end, Text),
    [list_to_integer(Digits) | scan(Rest)];
scan([C | Rest]) ->
    lists:member(C, "+-*/()") orelse throw({unexpected, [C]}),
    [list_to_atom([C]) | scan(Rest)].

parse(Tokens) -> {Tree, []} = sum(Tokens), Tree.
sum(Tokens) -> chain(['+', '-'], fun product/1, product(Tokens)).
product(Tokens) -> chain(['*', '/'], fun factor/1, factor(Tokens)).

chain(Operators, Operand, {Left, [Operator | Tokens]} = Done) ->
    case lists:member(Operator, Operators) of
        true ->
            {Right, Rest} = Operand(Tokens),
            chain(Operators, Operand, {{Operator, Left, Right}, Rest});
        false ->
            Done
    end;
chain(_, _, Done) -> Done.

factor(['-' | Tokens]) -> {Tree, Rest} = factor(Tokens), {{'-', 0, Tree}, Rest};
factor(['(' | Tokens]) -> {Tree, [')' | Rest]} = sum(Tokens), {Tree, Rest};
factor([N | Rest]) when is_integer(N) -> {N, Rest}.

evaluate({Operator, Left, Right}) -> erlang:Operator(evaluate(Left), evaluate(Right));
evaluate(N) -> N.
