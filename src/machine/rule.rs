//! Rules, their groups, and sets of them.

mod table;

use std::fmt;
use std::ops::BitOr;

pub use self::table::Rule;
use self::table::TABLE;

/// The paper's four figures, the rules that compiler output needs beyond them, and those of processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Descend,
    Advance,
    Produce,
    Exception,
    Extension,
    Process,
    Node,
    System,
}

impl Group {
    pub const ALL: [Self; 8] = [
        Self::Descend,
        Self::Advance,
        Self::Produce,
        Self::Exception,
        Self::Extension,
        Self::Process,
        Self::Node,
        Self::System,
    ];

    pub const SEQUENTIAL: [Self; 5] = *Self::ALL.first_chunk().unwrap();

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
            Self::Process => ("process", "Processes"),
            Self::Node => ("node", "The node"),
            Self::System => ("system", "Processes on the BEAM, beyond the authors"),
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

    /// Whether it goes beyond the authors' semantics.
    pub fn is_extension(self) -> bool {
        matches!(self.group(), Group::Extension | Group::System)
    }

    pub fn is_sequential(self) -> bool {
        self < Self::Seq
    }

    /// A step is named by its innermost rule. This is the rule that has that one as its premise.
    pub fn conclusion(self) -> Option<Self> {
        use Rule::*;
        Some(match self {
            NSend | NArrive | NOther | NSpawn => return None,
            _ if self.is_sequential() => Seq,
            Send | Exit | Link | Unlink | Dead | XMonitor | XDemonitor | XDown | XFire => NSend,
            Msg | ExitDrop | ExitTerm | ExitConv | LinkArr | UnlinkArr => NArrive,
            XMonitorArr | XDemonitorArr | XDownArr | XNoProc | XLost => NArrive,
            Spawn | SpawnLink | XSpawnMonitor | XStart => NSpawn,
            _ => NOther,
        })
    }

    /// It, and the rules above it in the derivation of a step that it names.
    pub fn derivation(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |rule| rule.conclusion())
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
#[repr(Rust, packed(8))]
pub struct RuleSet(u128);

impl RuleSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Rule::ALL.len()) - 1);
    pub const SEQUENTIAL: Self = Self((1 << Rule::SEQUENTIAL.len()) - 1);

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
        let bookkeeping = [
            OwnPid,
            Peek,
            PeekNone,
            Next,
            Wake,
            LinkArr,
            UnlinkArr,
            XMonitorArr,
            XDemonitorArr,
        ];
        let sequential = Self::SEQUENTIAL.without(decisive.into_iter().collect());
        sequential | bookkeeping.into_iter().collect::<Self>()
    }

    /// The rules that name the steps in whose derivation one of these is used.
    pub fn steps(self) -> Self {
        let is_used = |rule: &Rule| rule.derivation().any(|it| self.contains(it));
        Self::ALL.iter().filter(is_used).collect()
    }

    #[inline]
    pub fn contains(self, rule: Rule) -> bool {
        self.meets(rule.into())
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// As `meets`, for a set of sequential rules, which all lie in the low word.
    #[inline]
    pub(super) fn meets_sequential(self, sequential: Self) -> bool {
        const { assert!(Rule::SEQUENTIAL.len() <= 64) };
        self.0 as u64 & sequential.0 as u64 != 0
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
        assert_eq!(RuleSet::SEQUENTIAL.without(extensions).iter().count(), 34);
        for &rule in Rule::ALL {
            assert_eq!(rule.name().starts_with('X'), rule.is_extension());
        }
    }

    #[test]
    fn names_are_read_in_any_case_and_with_a_subscript() {
        assert_eq!(Rule::named("sparams₀"), Some(Rule::SParams0));
        assert_eq!(Rule::named("EXCPROP"), Some(Rule::ExcProp));
        assert_eq!(Rule::named("ExcPorp"), None);
    }
}
