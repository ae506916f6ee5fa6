//! Syntax errors in plain words.

use super::{Rule, ends, slips};
use crate::syntax::Diagnostic;
use crate::syntax::failure::{Failure, NOTHING};

pub fn explain(text: &str, at: usize, rules: &[Rule]) -> Diagnostic {
    let failure = Failure::new(text, at);
    let expected = Expected::new(rules);
    slips::other_language(&failure)
        .or_else(|| failure.bad_token())
        .or_else(|| ends::explain(&failure, &expected))
        .or_else(|| slips::explain(&failure, &expected))
        .unwrap_or_else(|| {
            let error = failure.unexpected(expected.choices());
            Diagnostic {
                hint: slips::reminder(&failure, &expected).map(String::from),
                ..error
            }
        })
}

pub const EXPRESSION: &str = "an expression";
pub const PATTERN: &str = "a pattern";
pub const CLAUSE: &str = "a clause";
pub const VARIABLE: &str = "a variable";
pub const ATOM: &str = "an atom";
pub const FUNCTION: &str = "a function name";
pub const SEGMENT: &str = "a segment";

/// What could have come next, in words.
pub struct Expected(Vec<&'static str>);

impl Expected {
    fn new(rules: &[Rule]) -> Self {
        let mut choices: Vec<_> = rules.iter().filter_map(|&rule| describe(rule)).collect();
        let has = |choice| choices.contains(&choice);
        // A whole kind of phrase stands for its first tokens, and annotations are never needed.
        let implied: &[&str] = if has(EXPRESSION) || has(PATTERN) {
            &[VARIABLE, ATOM, FUNCTION, "`(`", "`[`", "`fun`", "`catch`"]
        } else if [VARIABLE, ATOM, FUNCTION, SEGMENT, "`fun`"]
            .into_iter()
            .any(has)
        {
            &["`(`"]
        } else if choices.len() > 1 {
            &["`-|`"]
        } else {
            &[]
        };
        choices.retain(|choice| !implied.contains(choice));
        Self(choices)
    }

    pub fn has(&self, choice: &str) -> bool {
        self.0.contains(&choice)
    }

    pub fn choices(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().copied()
    }
}

/// `None` for a rule that another one always speaks for.
fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::unit | Rule::metavariable | Rule::pair | Rule::pair_pattern => EXPRESSION,
        Rule::tuple_pattern => PATTERN,
        Rule::clause => CLAUSE,
        Rule::variable | Rule::binders => VARIABLE,
        Rule::atom | Rule::attribute | Rule::field | Rule::field_pattern => ATOM,
        Rule::function_name | Rule::definition => FUNCTION,
        Rule::open_segment => SEGMENT,
        Rule::EOI => NOTHING,
        Rule::arity => "an arity",
        Rule::after_ => "`after`",
        Rule::attributes_ => "`attributes`",
        Rule::end_ => "`end`",
        Rule::in_ => "`in`",
        Rule::of_ => "`of`",
        Rule::when_ => "`when`",
        Rule::catch_ => "`catch`",
        Rule::fun_ => "`fun`",
        Rule::paren => "`(`",
        Rule::bracket => "`[`",
        Rule::brace => "`{`",
        Rule::close_paren => "`)`",
        Rule::close_bracket => "`]`",
        Rule::close_angle => "`>`",
        Rule::close_brace => "`}`",
        Rule::close_map => "`}~`",
        Rule::close_binary => "`}#`",
        Rule::arrow => "`->`",
        Rule::associate => "`=>`",
        Rule::bar => "`|`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::equals => "`=`",
        Rule::exact => "`:=`",
        Rule::mark => "`-|`",
        Rule::slash => "`/`",
        _ => return None,
    })
}
