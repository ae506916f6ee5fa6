-module(native_records).
-compile([export_all, nowarn_export_all]).
-export_record([point]).
-import_record(shapes, [circle]).
-record #point{x = 0 :: integer(), y = 0}.
-record #own{a, b = [1, {two, "3"}]}.
-record #empty{}.
-record #other{z = 0}.
-record #defaults{a = 1 + 2 * 3, b = -1.5, c = #{k => [x | y]}, d = <<"ab">>, e = $a, f = 1 < 2,
                  g = <<"é"/utf8>>, h = not true, i = "ab", j = 1 bsl 70, k = ~"s"}.
-record(tuple, {a = 1}).

id(X) -> put(id, X), get(id).
top(Fun) ->
    shapes:circle(),
    try Fun() catch error:Reason:Trace -> {M, F, _, Info} = hd(Trace), {Reason, M, is_atom(F), lists:keyfind(error_info, 1, Info)} end.

create() -> {#point{y = id(2), x = 1}, #own{a = 1}, is_record(#empty{}), [records:get(F, #defaults{}) || F <- records:get_field_names(#defaults{})], #tuple{}}.
create_external() -> shapes:circle(), {#circle{radius = 2}, #shapes:circle{unit = m, radius = 3}, #native_records:point{}}.
create_private() -> top(fun() -> #shapes:secret{} end).
create_own_private() -> top(fun() -> #native_records:own{a = 1} end).
create_unknown() -> top(fun() -> #shapes:square{} end).
create_no_module() -> top(fun() -> #nowhere:square{a = 1} end).
create_without_value() -> top(fun() -> #shapes:circle{} end).
create_bad_field() -> top(fun() -> #shapes:circle{radius = 1, side = 2} end).
order_of_evaluation() -> id(first), #point{y = put(id, second), x = get(id)}.
update() -> P = id(#point{}), {P#point{y = 1}, P#_{x = 2}, P#native_records:point{x = 3}, P#point{}, P}.
update_external() -> (shapes:circle())#circle{unit = m}.
update_bad_field() -> top(fun() -> (shapes:circle())#circle{side = 1} end).
update_bad_field_anonymous() -> top(fun() -> (id(#point{}))#_{z = 1} end).
update_wrong() -> top(fun() -> (id(#other{}))#point{x = 1} end).
update_no_record() -> top(fun() -> (id(1))#_{x = 1} end).
update_private() -> top(fun() -> (shapes:hidden())#shapes:secret{code = 1} end).
update_private_anonymous() -> top(fun() -> (shapes:hidden())#_{code = 1} end).
update_own_private() -> {(id(#own{a = 1}))#_{a = 2}, top(fun() -> (id(#own{a = 1}))#native_records:own{a = 2} end)}.
field() -> {(id(#point{x = 4}))#point.x, (shapes:circle())#circle.unit, (shapes:circle())#_.radius, (id(#own{a = 1}))#_.a}.
field_private() -> top(fun() -> (shapes:hidden())#shapes:secret.code end).
field_private_anonymous() -> top(fun() -> (shapes:hidden())#_.code end).
field_own_private() -> top(fun() -> (id(#own{a = 1}))#native_records:own.a end).
field_missing() -> top(fun() -> (shapes:circle())#circle.side end).
field_missing_anonymous() -> top(fun() -> (id(#own{a = 1}))#_.side end).
field_wrong() -> {top(fun() -> (id(#other{}))#point.x end), top(fun() -> (id(a))#_.x end)}.

kind(#point{x = 1, y = Y}) -> {one, Y};
kind(#point{x = X, y = X} = P) -> {diagonal, P};
kind(#circle{side = _}) -> impossible;
kind(#circle{radius = R}) -> {circle, R};
kind(#shapes:secret{code = C}) -> {code, C};
kind(#_{code = C}) -> {any_code, C};
kind(#shapes:secret{}) -> secret;
kind(#native_records:own{a = 5}) -> qualified;
kind(#_{a = [#point{x = X} | _]}) -> {nested, X};
kind(#native_records:own{}) -> own;
kind(#_{}) -> record;
kind(_) -> other.
match() ->
    [kind(id(R)) || R <- [#point{x = 1, y = 2}, #point{}, #point{x = 3}, shapes:circle(), shapes:hidden(), #own{a = 5},
                          #own{a = [#point{x = 9}]}, #empty{}, {point, 1, 2}]].
match_any_private() -> case shapes:hidden() of #_{} -> yes; _ -> no end.
badmatch() -> #point{x = 1} = id(#point{}).
guard() -> [if R#point.x > 0 -> positive; R#_.radius =:= 1 -> unit; is_record(R) -> record; true -> no end
            || R <- id([#point{x = 1}, shapes:circle(), #empty{}, 3])].
tests() -> [{is_record(R, point), is_record(R, circle), is_record(R, shapes, secret)} || R <- id([#point{}, shapes:circle(), shapes:hidden()])].
generator() -> [X || #point{x = X} <- id([#point{x = 1}, no, #point{x = 2}])].
as_key() -> maps:get(#point{}, id(#{#point{} => found})).
attributes() -> [Key || {Key, _} <- ?MODULE:module_info(attributes), Key =/= vsn].
