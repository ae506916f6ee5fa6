%% re.
-module(patterns).
-export([main/1]).
-import(calls, [below/1, pick/1, some/2, times/2, any/1, rarely/2, since/1, show/3, show/4]).

main(Seed) ->
    calls:seed(Seed),
    times(2500, fun matching/0),
    times(1500, fun() -> show(re, compile, [broken(), some(1, fun() -> unicode end)], fun exported/1) end),
    [show(re, run, [lists:duplicate(40, $a) ++ "!", "^(a+)+$", Options])
     || Options <- [[], [report_errors], [global, report_errors], [{match_limit_recursion, 5}, report_errors]]],
    show(re, run, [binary:copy(<<"some words ">>, 1000), "\\w+ $|^s", [global]]),
    [show(re, run, ["a", "a", Options]) || Options <- [[{capture, all, x}], [{capture, all, list}, {capture, first}],
                                                     [global, {capture, all, list}, {capture, first}]]],
    show(re, run, [<<255>>, "a", [unicode]]),
    [show(re, run, ["a", "a", [{capture, Groups}]]) || Groups <- [x, [1.0], [-1], [0 | x]]],
    ok.

matching() ->
    Unicode = pick([[], [unicode], [unicode, ucp]]),
    Compiling = Unicode ++ some(2, fun compile_option/0),
    Text = fun(Characters) ->
        Flat = lists:flatten(Characters),
        case Unicode of
            [] -> Bytes = [C || C <- Flat, C < 256], pick([Bytes, list_to_binary(Bytes)]);
            _ -> pick([Flat, unicode:characters_to_binary(Flat)])
        end
    end,
    Source = rarely([x, {re_pattern, 0, 0, 0, <<>>}, [x]], Text(sequence(2))),
    Subject = rarely([x, <<1:1>>, <<255, $a>>], Text(some(7, fun() -> pick("aaabbcAB1 _-\n\r{,éÉµαя\x{301}") end))),
    {Pattern, Options} = case below(3) of
        0 -> {compiled(Source, Compiling), rarely([[caseless]], [])};
        _ -> {Source, Compiling}
    end,
    case below(8) of
        0 -> show(re, replace, [Subject, Pattern, pick(["<&>", "\\1\\g{2}", ""]),
                                Options ++ some(2, fun() -> pick([global, {return, list}, {return, binary}]) end)]);
        1 -> show(re, split, [Subject, Pattern, Options ++ some(2, fun() -> pick([trim, group, {parts, 2}]) end)]);
        _ -> show(re, run, [Subject, Pattern, Options ++ run_options(Subject, Unicode)])
    end.

compiled(Source, Options) ->
    case show(re, compile, [Source, Options ++ rarely([[export], [global]], [])], fun exported/1) of
        {ok, {re_exported_pattern, _, _, _, _} = Exported} -> re:import(Exported);
        {ok, Pattern} -> show(re, inspect, [Pattern, rarely([x], namelist)], fun(Names) -> {Source, Names} end), Pattern;
        _ -> "a"
    end.

exported({ok, {re_exported_pattern, _, Source, Options, _}}) -> {Source, Options};
exported(Other) -> Other.

compile_option() ->
    rarely([x, {newline, x}, {newline, nul}, never_utf],
           pick([anchored, caseless, caseless, dollar_endonly, dotall, extended, firstline, multiline,
                 no_auto_capture, dupnames, ungreedy, no_start_optimize, bsr_anycrlf, bsr_unicode,
                 {newline, pick([cr, lf, crlf, any, anycrlf])}])).

%% An offset that is no place in the subject stops a BEAM with PCRE 8, whatever catches it.
run_options(Subject, _) when not is_list(Subject), not is_binary(Subject) -> [];
run_options(<<255, _/binary>>, _) -> [];
run_options(Subject, Unicode) ->
    Risky = Unicode =/= [] orelse not is_binary(Subject) orelse byte_size(Subject) < 3,
    Options = some(3, fun run_option/0),
    [Option || Option <- Options, since(28) orelse not Risky orelse not is_offset(Option)].

is_offset(Option) -> is_tuple(Option) andalso element(1, Option) =:= offset.

run_option() ->
    Groups = pick([all, first, all_but_first, all_names, none, [], [2, 0], [n, "m", <<"z">>]]),
    rarely([{offset, -1}, {match_limit, x}, {newline, crlf}],
           pick([global, global, global, anchored, notbol, noteol, notempty, notempty_atstart, report_errors,
                 {offset, below(4)}, {capture, Groups, index}, {capture, Groups, pick([index, list, binary])},
                 {capture, Groups, pick([list, binary])}])).

sequence(Depth) -> times(1 + below(3), fun() -> item(Depth) end).

item(Depth) ->
    Quantifier = pick(["", "", "", "*", "+", "?", "*?", "++", "{2}", "{1,2}", "{,2}"]),
    case below(8) of
        0 -> pick(["^", "$", "\\b", "\\B", "\\A", "\\z", "\\Z", "|", "|", "(?i)", " ", "(?<=a)", "(?<!b)", "\\K"]);
        N when N < 3, Depth > 0 ->
            [pick(["(", "(", "(?:", "(?<n>", "(?<m>", "(?>", "(?i:"]), sequence(Depth - 1), ")", Quantifier];
        3 when Depth > 0 -> [pick(["(?=", "(?!"]), pick(["a", "b|c", "\\w"]), ")"];
        _ -> [pick(["a", "a", "b", "c", "é", "É", "я", ".", "\\w", "\\W", "\\d", "\\s", "\\R", "\\X", "[a-c]",
                    "[^a]", "[\\w-.]", "[^\\W\\d]", "[[:alpha:]]", "[[:punct:]]", "\\p{Lu}", "\\pL", "\\p{Greek}",
                    "\\x41", "\\y", "\\Q{,\\E"]), Quantifier]
    end.

broken() ->
    Wrong = ["(", ")", "[", "[a", "*", "a**", "\\", "a{2,1}", "a{70000}", "[b-a]", "(?<n>a)(?<n>b)", "(?<1>a)", "(?<n",
             "(?P<", "(?z)", "(?", "(?i", "(?#", "\\2", "\\k<x>", "\\g", "\\k", "(?&x)", "(?3)", "(?<=a+)", "(?<=ab?)",
             "[[:nope:]]", "[:alpha:]", "[[.a.]]", "\\p{Nope}", "\\p", "\\p{", "\\u0041", "\\L", "\\N{x}", "\\c",
             "\\x{110000}", "\\x{zz}", "\\x{d800}", "\\o{9}", "\\o", "(*NOPE)", "(?(x)a|b)", "(a)(?(1)a|b|c)", "(?(",
             "[a-\\d]", "[\\d-z]", "[\\N]", "[\\B]", "\\i", "\\x", "(?<>a)", "(?P=", "(?Px)", "(?R", "(?^)", "(?C999)"],
    lists:flatten([pick(["", "a", "(b)c"]), pick(Wrong), pick(["", "", "de"])]).
