//! `case`, with its patterns and guards.

use super::data::{BINARY, INTEGER, KEYS, segment};
use super::{Generator, Type, VARIABLES};

/// The variables of a clause's patterns so far.
type Bound = Vec<(String, Option<Type>)>;

impl Generator {
    pub(super) fn case(&mut self, of: Type, fuel: usize) -> String {
        let types = self.any_types();
        let subject = self.values(&types, fuel / 3);
        let count = self.rng.usize(1..4);
        let clause = |_| self.clause(&types, of, fuel / 2 / count);
        let mut clauses: Vec<_> = (0..count).map(clause).collect();
        if !self.one_in(10) {
            let (names, body) = self.binding(&types, |this| this.expr(of, fuel / 5));
            clauses.push(format!("<{names}> when 'true' -> {body}"));
        }
        format!("case {subject} of {} end", clauses.join(" "))
    }

    fn clause(&mut self, types: &[Type], of: Type, fuel: usize) -> String {
        let mut bound = Bound::new();
        let patterns = types.iter().map(|&it| self.pattern(it, &mut bound));
        let patterns = patterns.collect::<Vec<_>>().join(", ");
        self.with(bound, |this| {
            let guard = match this.rng.usize(..6) {
                0 | 1 => "'true'".to_owned(),
                2 => {
                    let test = this.operation(Type::Bool, fuel / 2);
                    format!("try {test} of <Try> -> Try catch <T, R> -> 'false'")
                }
                _ => this.operation(Type::Bool, fuel / 3),
            };
            format!("<{patterns}> when {guard} -> {}", this.expr(of, fuel))
        })
    }

    fn pattern(&mut self, of: Type, bound: &mut Bound) -> String {
        if self.one_in(3) {
            return self.variable(of, bound);
        }
        if self.extends(8) {
            return format!("{} = {}", self.variable(of, bound), self.pattern(of, bound));
        }
        match of {
            Type::Int => self.pick(&["0", "1", "2"]).to_owned(),
            Type::Bool | Type::Atom => self.constant(of),
            Type::List if self.one_in(3) => "[]".to_owned(),
            Type::List if self.extends(8) => "\"ab\"".to_owned(),
            Type::List => format!(
                "[{}|{}]",
                self.pattern(Type::Int, bound),
                self.pattern(of, bound)
            ),
            Type::Pair => {
                let first = self.pattern(Type::Int, bound);
                format!("{{{first}, {}}}", self.pattern(Type::Any, bound))
            }
            Type::Map => {
                let key = self.name_of(Type::Atom).filter(|_| self.extends(1));
                let key = key.unwrap_or_else(|| self.pick(&KEYS).to_owned());
                format!("~{{{key} := {}}}~", self.pattern(Type::Int, bound))
            }
            Type::Bits => self.bits_pattern(bound),
            Type::Any if self.one_in(2) => self.pick(&["'a'", "{}", "[]", "{_, _}"]).to_owned(),
            Type::Fun(_) | Type::Any => self.variable(of, bound),
        }
    }

    /// The second size is a constant, or a variable from outside, or the first segment.
    fn bits_pattern(&mut self, bound: &mut Bound) -> String {
        let first = self.variable(Type::Int, bound);
        let size = match self.name_of(Type::Int) {
            Some(outside) if self.one_in(2) => outside,
            _ if first != "_" && self.one_in(2) => first.clone(),
            _ => "4".to_owned(),
        };
        let second = segment(&self.variable(Type::Int, bound), &size, INTEGER);
        let rest = segment(&self.variable(Type::Bits, bound), "'all'", BINARY);
        format!("#{{{}, {second}, {rest}}}#", segment(&first, "8", INTEGER))
    }

    fn variable(&mut self, of: Type, bound: &mut Bound) -> String {
        let name = self.pick(&VARIABLES);
        if bound.iter().any(|it| it.0 == name) {
            return "_".to_owned();
        }
        bound.push((name.to_owned(), Some(of)));
        name.to_owned()
    }
}
