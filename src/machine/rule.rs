//! The table of rules, from which the screen, the commands and the manual take what they say.

use std::fmt;
use std::ops::BitOr;

/// The paper's four figures, and the rules that compiler output needs beyond them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Descend,
    Advance,
    Produce,
    Exception,
    Extension,
}

impl Group {
    pub const ALL: [Self; 5] = [
        Self::Descend,
        Self::Advance,
        Self::Produce,
        Self::Exception,
        Self::Extension,
    ];

    /// The word for it in commands.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    pub fn title(self) -> &'static str {
        self.entry().1
    }

    pub fn rules(self) -> RuleSet {
        Rule::ALL
            .iter()
            .copied()
            .filter(|rule| rule.group() == self)
            .collect()
    }

    fn entry(self) -> (&'static str, &'static str) {
        match self {
            Self::Descend => ("descend", "Taking an expression apart"),
            Self::Advance => ("advance", "Moving on inside the top frame"),
            Self::Produce => ("produce", "Producing a result"),
            Self::Exception => ("exception", "Exceptions"),
            Self::Extension => ("extension", "Extensions, beyond the paper"),
        }
    }
}

/// A rule as the paper writes it: `before → after`, if the condition holds.
#[derive(Clone, Copy, Debug)]
pub struct Schema {
    pub before: &'static str,
    pub after: &'static str,
    pub condition: Option<&'static str>,
}

impl fmt::Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} → {}", self.before, self.after)?;
        self.condition
            .map_or(Ok(()), |condition| write!(f, "   if {condition}"))
    }
}

struct Entry {
    name: &'static str,
    group: Group,
    schema: Schema,
    meaning: &'static str,
    example: &'static str,
}

macro_rules! rules {
    (@condition) => { None };
    (@condition $condition:literal) => { Some($condition) };
    ($($group:ident { $(
        $rule:ident: $before:literal => $after:literal $(if $condition:literal)?, $meaning:literal,
        example $example:literal;
    )* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule { $($($rule,)*)* }

        impl Rule {
            pub const ALL: &[Self] = &[$($(Self::$rule,)*)*];
        }

        const TABLE: &[Entry] = &[$($(Entry {
            name: stringify!($rule),
            group: Group::$group,
            schema: Schema {
                before: $before,
                after: $after,
                condition: rules!(@condition $($condition)?),
            },
            meaning: $meaning,
            example: $example,
        },)*)*];
    };
}

rules! {
    Descend {
        SConsTail: "⟨K, [e1|e2]⟩" => "⟨[e1|□] :: K, e2⟩",
            "A cons starts with its tail, and its head waits in a new frame.",
            example "['a', 'b']";
        SLet: "⟨K, let <xs> = e1 in e2⟩" => "⟨let <xs> = □ in e2 :: K, e1⟩",
            "A let starts with what it binds, and its body waits in a new frame.",
            example "let <X> = 1 in {X}";
        SSeq: "⟨K, do e1 e2⟩" => "⟨do □ e2 :: K, e1⟩",
            "A do starts with its first part, and the second waits in a new frame.",
            example "do 'first' 'second'";
        SApp: "⟨K, apply e(es)⟩" => "⟨apply □(es) :: K, e⟩",
            "An apply starts with its function, and the arguments wait in a new frame.",
            example "let <F> = fun (X) -> {X} in apply F(1)";
        SCallMod: "⟨K, call em:ef(es)⟩" => "⟨call □:ef(es) :: K, em⟩",
            "A call starts with its module, and the rest waits in a new frame.",
            example "call 'erlang':'+'(1, 2)";
        SPrimOp: "⟨K, primop a(es)⟩" => "⟨primop(a)(□, es) :: K, □⟩",
            "A primop opens a parameter list for its arguments.",
            example "primop 'match_fail'('oops')";
        SVals: "⟨K, <es>⟩" => "⟨values(□, es) :: K, □⟩",
            "A value list opens a parameter list for its elements.",
            example "<1, 2>";
        STuple: "⟨K, {es}⟩" => "⟨tuple(□, es) :: K, □⟩",
            "A tuple opens a parameter list for its elements.",
            example "{1, 2}";
        SMap: "⟨K, ~{ek=>ev, es}~⟩" => "⟨map(□, ev, es) :: K, ek⟩",
            "A map opens a parameter list and starts with its first key.",
            example "~{'a' => 1, 'b' => 2}~";
        SCase: "⟨K, case e of cls end⟩" => "⟨case □ of cls :: K, e⟩",
            "A case starts with what it examines, and its clauses wait in a new frame.",
            example "case 1 of <X> when 'true' -> {X} end";
    }
    Advance {
        SConsHead: "⟨[e1|□] :: K, <v2>⟩" => "⟨[□|v2] :: K, e1⟩",
            "The tail is done, so the frame keeps it and the head comes next.",
            example "['a', 'b']";
        SCallFun: "⟨call □:ef(es) :: K, <vm>⟩" => "⟨call vm:□(es) :: K, ef⟩",
            "The module is known, so the function's name comes next.",
            example "call 'erlang':'+'(1, 2)";
        SCallParam: "⟨call vm:□(es) :: K, <vf>⟩" => "⟨call(vm, vf)(□, es) :: K, □⟩",
            "Module and function are known, so the frame becomes a parameter list.",
            example "call 'erlang':'+'(1, 2)";
        SAppParam: "⟨apply □(es) :: K, <v>⟩" => "⟨app(v)(□, es) :: K, □⟩",
            "The function is known, so the frame becomes a parameter list.",
            example "let <F> = fun (X) -> {X} in apply F(1)";
        SCaseFail: "⟨case □ of ps when g -> b; cls :: K, vs⟩" => "⟨case □ of cls :: K, vs⟩"
            if "ps does not match vs",
            "The first clause's patterns do not match, so that clause is dropped.",
            example "case 1 of <0> when 'true' -> 'zero' <N> when 'true' -> N end";
        SCaseSuccess: "⟨case □ of ps when g -> b; cls :: K, vs⟩"
            => "⟨case vs of ps when □ -> b[σ]; cls :: K, g[σ]⟩" if "ps matches vs with σ",
            "The patterns match, so their variables are bound and the guard comes next.",
            example "case 1 of <X> when 'true' -> {X} end";
        SCaseFalse: "⟨case vs of ps when □ -> b; cls :: K, <'false'>⟩"
            => "⟨case □ of cls :: K, vs⟩",
            "The guard is false, so the same values go on to the next clause.",
            example "case 1 of <X> when 'false' -> 'no' <Y> when 'true' -> 'yes' end";
        SParams0: "⟨id(□, e1, es) :: K, □⟩" => "⟨id(□, es) :: K, e1⟩" if "id is not map",
            "A parameter list hands out its first expression.",
            example "{1, 2}";
        SParams: "⟨id(vs, □, e, es) :: K, <v>⟩" => "⟨id(vs, v, □, es) :: K, e⟩",
            "A parameter list keeps the value and hands out its next expression.",
            example "{'a', 'b', 'c'}";
    }
    Produce {
        PMap0: "⟨K, ~{}~⟩" => "⟨K, <~{}~>⟩",
            "An empty map has nothing to evaluate, so it is a result at once.",
            example "~{}~";
        PFun: "⟨K, fun (xs) -> e⟩" => "⟨K, <clos(∅, xs, e)>⟩",
            "A fun becomes a closure, and its body is left alone.",
            example "fun (X) -> {X}";
        PLetRec: "⟨K, letrec ext in e⟩" => "⟨K, e[σ]⟩" if "σ maps each name of ext to its closure",
            "Each function that a letrec defines is replaced by its closure in the body.",
            example "letrec 'id'/1 = fun (X) -> X in apply 'id'/1(7)";
        PValue: "⟨K, v⟩" => "⟨K, <v>⟩",
            "A value becomes a value sequence of one, which a frame can take.",
            example "42";
        PParams0: "⟨id(□) :: K, □⟩" => "⟨K, eval(id)⟩" if "id is not map",
            "The parameter list is empty, so its operation is carried out at once.",
            example "{}";
        PParams: "⟨id(vs, □) :: K, <v>⟩" => "⟨K, eval(id, vs, v)⟩",
            "The last parameter has its value, so the frame's operation is carried out.",
            example "call 'erlang':'+'(1, 2)";
        PCons: "⟨[□|v2] :: K, <v1>⟩" => "⟨K, <[v1|v2]>⟩",
            "Head and tail are both done, and are joined into a list.",
            example "['a', 'b']";
        PCaseTrue: "⟨case vs of ps when □ -> b; cls :: K, <'true'>⟩" => "⟨K, b⟩",
            "The guard is true, so this clause's body replaces the whole case.",
            example "case 1 of <X> when 'true' -> {X} end";
        PLet: "⟨let <xs> = □ in e :: K, <vs>⟩" => "⟨K, e[xs ↦ vs]⟩" if "vs is as long as xs",
            "The values replace the let's variables in its body.",
            example "let <X> = 1 in {X}";
        PSeq: "⟨do □ e :: K, <v>⟩" => "⟨K, e⟩",
            "The first part's value is thrown away, and the second part comes next.",
            example "do 'first' 'second'";
    }
    Exception {
        ExcCase: "⟨case □ of ∅ :: K, vs⟩" => "⟨K, {'error', 'if_clause', {}}ˣ⟩",
            "No clause is left to try, so the case raises an exception.",
            example "case 1 of <0> when 'true' -> 'zero' end";
        STry: "⟨K, try e1 of <xs> -> e2 catch <c, r, d> -> e3⟩"
            => "⟨try □ of <xs> -> e2 catch <c, r, d> -> e3 :: K, e1⟩",
            "A try pushes a handler and starts with the expression that it protects.",
            example "try 1 of <X> -> {X} catch <C, R, D> -> R";
        PTry: "⟨try □ of <xs> -> e2 catch <c, r, d> -> e3 :: K, <vs>⟩" => "⟨K, e2[xs ↦ vs]⟩"
            if "vs is as long as xs",
            "Nothing was raised, so the handler goes and the of branch gets the values.",
            example "try 1 of <X> -> {X} catch <C, R, D> -> R";
        ExcTry: "⟨try □ of <xs> -> e2 catch <c, r, d> -> e3 :: K, {vc, vr, vd}ˣ⟩"
            => "⟨K, e3[c ↦ vc, r ↦ vr, d ↦ vd]⟩",
            "The handler catches the exception, and the catch branch gets its parts.",
            example "try call 'erlang':'throw'('ball') of <X> -> X catch <C, R, D> -> {C, R}";
        ExcProp: "⟨F :: K, exc⟩" => "⟨K, exc⟩" if "F is no handler",
            "The top frame is no handler, so the exception discards it.",
            example "let <X> = call 'erlang':'throw'('ball') in {X}";
    }
    Extension {
        XCatch: "⟨K, catch e⟩" => "⟨catch □ :: K, e⟩",
            "A catch pushes a handler and starts with the expression that it protects.",
            example "catch 1";
        XCatchValue: "⟨catch □ :: K, <v>⟩" => "⟨K, <v>⟩",
            "Nothing was raised, so the value passes through the catch.",
            example "catch 1";
        XCatchExc: "⟨catch □ :: K, exc⟩" => "⟨K, <caught(exc)>⟩",
            "The catch turns the exception into a value: what was thrown, or an 'EXIT' tuple.",
            example "catch call 'erlang':'throw'('ball')";
        XMapUpdate: "⟨K, ~{es|em}~⟩" => "⟨update(□, es, em) :: K, □⟩",
            "A map update opens a parameter list for its keys and values, and then the map.",
            example "~{'a' => 1|~{}~}~";
        XBinary: "⟨K, #{es}#⟩" => "⟨binary(□, es) :: K, □⟩",
            "A bit string opens a parameter list for each segment's value and size.",
            example "#{#<7>(8, 1, 'integer', ['unsigned', 'big'])}#";
        XRecord: "⟨K, ~#r{es}⟩" => "⟨record(r)(□, es) :: K, □⟩",
            "A native record opens a parameter list for its fields, and then any record that it updates.",
            example "catch ~#'point'{'x' = 1}";
    }
}

impl Rule {
    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    pub fn group(self) -> Group {
        TABLE[self as usize].group
    }

    pub fn schema(self) -> Schema {
        TABLE[self as usize].schema
    }

    /// One sentence.
    pub fn meaning(self) -> &'static str {
        TABLE[self as usize].meaning
    }

    /// A tiny program that uses it.
    pub fn example(self) -> &'static str {
        TABLE[self as usize].example
    }

    /// Finds a rule by name, in any letter case, with `0` or `₀`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.replace('₀', "0");
        Self::ALL
            .iter()
            .copied()
            .find(|rule| rule.name().eq_ignore_ascii_case(&name))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleSet(u64);

impl RuleSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Rule::ALL.len()) - 1);

    /// The word for the steps that neither compute nor decide anything.
    pub const ROUTINE: &str = "routine";

    pub const fn only(rule: Rule) -> Self {
        Self(1 << rule as u32)
    }

    /// Reads the name of a rule or of a group, `routine`, or `all`.
    pub fn named(name: &str) -> Option<Self> {
        let set = || Self::names().find(|(word, _)| word.eq_ignore_ascii_case(name));
        Rule::named(name).map(Self::from).or_else(|| Some(set()?.1))
    }

    /// Every word that `named` reads.
    pub fn names() -> impl Iterator<Item = (&'static str, Self)> {
        let rules = Rule::ALL.iter().map(|&rule| (rule.name(), rule.into()));
        let groups = Group::ALL.map(|group| (group.name(), group.rules()));
        let ready_made = [(Self::ROUTINE, Self::routine()), ("all", Self::ALL)];
        ready_made.into_iter().chain(groups).chain(rules)
    }

    /// The rules that only take apart, hand on or wrap.
    pub fn routine() -> Self {
        use Rule::*;
        let decisive = [
            SCaseFail, SCaseFalse, PCaseTrue, PParams0, PParams, PCons, ExcCase, ExcTry, ExcProp,
            XCatchExc,
        ];
        Self::ALL.without(decisive.into_iter().collect())
    }

    #[inline]
    pub fn contains(self, rule: Rule) -> bool {
        self.meets(rule.into())
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL
            .iter()
            .copied()
            .filter(move |&rule| self.contains(rule))
    }
}

impl From<Rule> for RuleSet {
    #[inline]
    fn from(rule: Rule) -> Self {
        Self::only(rule)
    }
}

impl<T: Into<Self>> BitOr<T> for RuleSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl FromIterator<Rule> for RuleSet {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        rules.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_paper_has_34_rules_and_only_extensions_start_with_x() {
        let extensions = Group::Extension.rules();
        assert_eq!(RuleSet::ALL.without(extensions).iter().count(), 34);
        for &rule in Rule::ALL {
            assert_eq!(rule.name().starts_with('X'), extensions.contains(rule));
        }
    }

    #[test]
    fn names_are_read_in_any_case_and_with_a_subscript() {
        assert_eq!(Rule::named("sparams₀"), Some(Rule::SParams0));
        assert_eq!(Rule::named("EXCPROP"), Some(Rule::ExcProp));
        assert_eq!(Rule::named("ExcPorp"), None);
    }
}
