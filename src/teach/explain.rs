//! The full explanation of a step: the schema beside this instance of it.

use super::ending::{destination, ending};
use super::form::FrameForm;
use super::layout::{Measure, Page, Row, prose};
use super::mismatch::{self, Mismatch};
use super::obstacle::obstacle;
use super::process::{self, Act, Fallout, own_past};
use super::sentence::sentence;
use super::step::{Evaluation, Step, clause_of, held_apart};
use super::symbols::halves;
use super::words::{
    Words, condition, counted, dim, joined, list, message, name, quoted, say, schematic,
};
use super::{configuration, metavariables};
use crate::machine::code::Expr;
use crate::machine::{Exception, FrameRef, Machine, Outcome, Program, Redex, Rule, Stuck};
use crate::node::Node;
use crate::notation::{Doc, Line, Notation, Style};

/// A few lines for each term.
const BUDGET: usize = 240;
const SUBSTITUTIONS_SHOWN: usize = 12;

/// The step on screen.
#[derive(Clone, Copy)]
pub struct Moment<'m> {
    pub program: &'m Program,
    /// `None` at step 0.
    pub before: Option<&'m Node>,
    pub after: &'m Node,
    /// `Some` if the run ends at `after`.
    pub outcome: Option<&'m Outcome>,
}

/// How the run ends, if it ends here, and then all about the step that led here.
pub fn explain(moment: Moment<'_>, measure: impl Into<Measure>) -> Vec<Line> {
    let Moment {
        program,
        before,
        after,
        outcome,
    } = moment;
    let mut page = Page::new(measure);
    if let Some(outcome) = outcome {
        end(&mut page, program, after, outcome);
        page.blank();
    }
    let title = Line::styled(Style::Heading, say!["Step ", after.steps()].to_string());
    page.paragraph(say![title, after.rule().map(|rule| say![": ", rule])]);
    page.item(sentence(Notation::paper(program), before, after));
    if let Some(rule) = after.rule() {
        page.section("Rule");
        page.schema(rule);
        page.item(say![rule.meaning()]);
    }
    let before = own_past(before, after);
    let act = Act::between(program, before.as_deref(), after);
    match (Step::between(program, before.as_deref(), after), act) {
        (Some(step), _) => instance(&mut page, step),
        (_, Some(act)) => process::instance(&mut page, act),
        (None, None) => {
            page.section("Configuration");
            page.table(configuration::rows(program, after, configuration::FRAMES));
        }
    }
    if let Redex::Exception(exception) = after.redex()
        && before.is_some()
        && after.has_moved()
        && after.running().is_alive()
    {
        page.section("The exception");
        page.item(origin(program, exception));
        page.item(destination(program, exception, after));
        if let Some(fallout) = Fallout::of(program, after) {
            page.item(say!["Then ", joined(fallout.clauses(after)), "."]);
        }
    }
    if after.is_concurrent() || act.is_some() {
        process::derivation(&mut page, after);
    }
    if after.rule().is_none() {
        page.blank();
        page.paragraph(say![HOW_IT_WORKS]);
    }
    page.lines()
}

pub const HOW_IT_WORKS: &str = "A configuration ⟨K, r⟩ is a stack K of frames, which says what \
    is left to do, and a redex r, which is what is being evaluated now. At most one rule fits the \
    redex and the top frame, and a step applies it. The run ends when the stack is empty and the \
    redex is a value sequence or an exception. If no rule fits before then, it is stuck.";

fn instance(page: &mut Page, step: Step<'_>) {
    page.blank();
    page.table(before_and_after(step));
    page.section("Where");
    let rows = metavariables::of(step).into_iter();
    page.table(rows.map(|(name, doc)| Row::of(schematic(name), equals(doc))));
    side_condition(page, step);
    evaluation(page, step);
    substitution(page, step);
}

fn equals(doc: Doc) -> Doc {
    Doc::styled(Style::Dim, "= ").group(0, doc)
}

/// What the rule took is marked `-`, and what it made `+`.
fn before_and_after(step: Step<'_>) -> Vec<Row> {
    let notation = Notation::paper(step.program).within(BUDGET);
    let keeps_redex = matches!(
        step.rule,
        Rule::ExcProp | Rule::SCaseFail | Rule::XCatchValue
    );
    let side = |title, schema, top: Option<FrameRef<'_>>, machine: &Machine, mark: Doc| {
        let changed = |doc: Doc| mark.clone().group(0, doc.focused());
        let unchanged = |doc: Doc| Doc::styled(Style::Plain, "  ").group(0, doc);
        let stack = match top {
            Some(top) => changed(notation.frame(top)).append(schematic(" :: K")),
            None => unchanged(prose(schematic("K"))),
        };
        let redex = notation.redex(machine.redex());
        let redex = if keeps_redex {
            unchanged(redex)
        } else {
            changed(redex)
        };
        let row =
            |label, part, doc| Row::Cells(vec![prose(dim(label)), prose(schematic(part)), doc]);
        let (stack_schema, redex_schema) = halves(schema);
        [
            Row::Title(Line::styled(Style::Heading, title)),
            row("stack", stack_schema, stack),
            row("redex", redex_schema, redex),
        ]
    };
    let schema = step.rule.schema();
    let (minus, plus) = (
        Doc::styled(Style::Bad, "- "),
        Doc::styled(Style::Good, "+ "),
    );
    let before = side("Before", schema.before, step.taken(), step.before, minus);
    let after = side("After", schema.after, step.made(), step.after, plus);
    before.into_iter().chain(after).collect()
}

fn side_condition(page: &mut Page, step: Step<'_>) {
    let (Some(text), Some(top)) = (step.rule.schema().condition, step.taken()) else {
        return;
    };
    let (program, words) = (step.program, step.words);
    page.section("Side condition");
    let mut holds = |because: Line| page.item(say![condition(text), ": ", because, "."]);
    match (step.rule, clause_of(program, top)) {
        (Rule::SCaseFail, Some((_, clause))) => {
            let Some(mismatch) = mismatch::find(program, top.activation, clause, step.given())
            else {
                return;
            };
            holds(mismatch.phrase(words));
            if let Mismatch::Part(part) = &mismatch {
                let notation = Notation::paper(program).within(BUDGET);
                let pattern = notation.pattern(part.pattern, top.frame.node, top.activation);
                page.table([
                    Row::of(dim("this pattern"), pattern.focused()),
                    Row::of(dim("fails on"), notation.value(&part.value).focused()),
                ]);
            }
        }
        (_, Some((number, _))) => {
            let patterns = words.term(|it| it.patterns(top.frame.node, number - 1, top.activation));
            holds(say![patterns, " matches ", words.sequence(step.given())]);
        }
        (Rule::PLet | Rule::PTry, _) => {
            let count = step.given().len();
            holds(say![
                counted(count, "value"),
                " for ",
                counted(count, "variable")
            ]);
        }
        (Rule::ExcProp, _) => {
            let form = FrameForm::of(top.frame).phrase();
            holds(say![
                "it is ",
                form,
                ", and only a try or a catch is a handler"
            ]);
        }
        _ => holds(say!["it is ", metavariables::identifier(step, top)]),
    }
}

fn evaluation(page: &mut Page, step: Step<'_>) {
    let (Some(evaluation), Some(top)) = (step.evaluation(), step.taken()) else {
        return;
    };
    let words = step.words;
    let parameters = held_apart(step.program, top).1.iter().chain(step.given());
    let parameters = list(parameters.map(|value| words.value(value)));
    let comma = (parameters.width() > 0).then_some(", ");
    let eval = say![
        "eval(",
        metavariables::identifier(step, top),
        comma,
        parameters,
        ")"
    ];
    page.section("What eval did");
    let result = Notation::paper(step.program)
        .within(BUDGET)
        .redex(step.after.redex());
    page.block(&Doc::new().group(0, prose(eval).line().append(equals(result))));
    page.item(match (evaluation, step.construct()) {
        (Evaluation::Body(function), _) => {
            let name = words.function(function, step.construct());
            say![
                "It gave the body of ",
                name,
                ", with the arguments in place of the parameters. \
                No frame is left to return to, so a tail call takes no stack."
            ]
        }
        (Evaluation::Raised(exception), _) => {
            let hint = hint(step, exception).map(|hint| say![": ", hint]);
            say!["It raised ", words.exception(exception), hint, "."]
        }
        (Evaluation::Values(_), Expr::Values(_)) => {
            say!["It put the values into one sequence, each of which stays a value of its own."]
        }
        (Evaluation::Values(_), construct) => {
            let deed = match construct {
                Expr::Tuple(_) => "built a tuple of the values",
                Expr::Map(_) => "built a map of the pairs, where the last of equal keys wins",
                Expr::MapUpdate { .. } => "built a map like the last value, with the pairs put in",
                Expr::Binary { .. } => "built a bit string of the segments",
                Expr::Record(record) if record.is_update() => {
                    "built a record like the last value, with the fields put in"
                }
                Expr::Record(_) => {
                    "built a record of the values, with defaults for its other fields"
                }
                Expr::PrimOp { .. } => "carried out the primop",
                _ => "ran a built-in function, all in this one step",
            };
            say![
                "It ",
                deed,
                ". The result is a value sequence already, so no ",
                Rule::PValue,
                " follows."
            ]
        }
    });
    let printed = step.printed();
    if !printed.is_empty() {
        page.item(say!["It printed ", quoted(&printed), "."]);
    }
}

/// What the reason of an exception means, unless the program chose that reason itself.
fn hint(step: Step<'_>, exception: &Exception) -> Option<&'static str> {
    let is_chosen = |callee: &str| ["error", "exit", "throw", "raise"].contains(&callee);
    match (step.construct(), &exception.operands[..]) {
        (Expr::Call(_), [_, callee, ..])
            if callee.as_atom().is_some_and(|it| is_chosen(it.text())) =>
        {
            return Some("raising is what this function is for");
        }
        (Expr::PrimOp { .. }, _) if exception.cause.is_some() => {
            return Some("the primop passes on an exception that was caught");
        }
        _ => {}
    }
    let tag = (exception.reason.as_tuple()).map_or(Some(&exception.reason), <[_]>::first);
    Some(match tag?.as_atom()?.text() {
        "badarg" => "an argument is not of a kind that the operation takes",
        "badarith" => "the arithmetic is not defined for these operands",
        "badarity" => "the function takes another number of arguments",
        "badfun" => "what is applied is no function",
        "badkey" => "the map has no such key",
        "badmap" => "a map was needed",
        "badmatch" => "the value did not match the pattern on the left of an =",
        "case_clause" | "try_clause" | "if_clause" => "no clause of the source took the value",
        "function_clause" => "no clause of the function took its arguments",
        "system_limit" => "the result would be too large",
        "undef" => "no module exports such a function",
        _ => return None,
    })
}

fn substitution(page: &mut Page, step: Step<'_>) {
    let Some(pairs) = step.substitution() else {
        return;
    };
    let is_named = step.rule.schema().after.contains('σ');
    page.section(if is_named {
        "Substitution σ"
    } else {
        "Substitution"
    });
    let notation = Notation {
        unfold: step.rule == Rule::PLetRec,
        ..Notation::paper(step.program).within(BUDGET)
    };
    page.table(pairs.iter().take(SUBSTITUTIONS_SHOWN).map(|(it, value)| {
        Row::of(
            name(*it),
            Doc::styled(Style::Dim, "↦ ").group(0, notation.value(value)),
        )
    }));
    match pairs.len() {
        0 => page.item(say!["It is empty: no name is bound."]),
        1..=SUBSTITUTIONS_SHOWN => {}
        all => page.item(dim(counted(all - SUBSTITUTIONS_SHOWN, "more name"))),
    }
}

fn origin(program: &Program, exception: &Exception) -> Line {
    let line = u64::from(program.node(exception.site).line);
    let cause =
        (exception.cause).map(|step| say![" It passes on the exception of step ", step, "."]);
    let function = (program.function_at(exception.site).traced_as)
        .map(|mfa| say![", in ", message(&mfa.to_string())]);
    let raised = Words::new(program).exception(exception);
    say![
        raised,
        " was raised at step ",
        exception.raised_at,
        ", on line ",
        line,
        function,
        ".",
        cause
    ]
}

fn end(page: &mut Page, program: &Program, machine: &Machine, outcome: &Outcome) {
    page.section("The run ends here");
    match outcome {
        Outcome::Deadlock(waits) => {
            let mut lines = waits.lines().map(|line| message(line.trim_start()));
            page.item(say!["Deadlock: ", lines.next(), "."]);
            lines.for_each(|line| page.item(line));
        }
        _ => page.item(ending(Notation::paper(program), machine, outcome)),
    }
    let remark = match outcome {
        Outcome::Exception(_) if machine.rule() == Some(Rule::ExitTerm) => {
            "An exit signal is no exception: nothing is unwound, and only trapping exits stops it."
        }
        Outcome::Value(_) | Outcome::Exception(_) => {
            "No rule applies to a result on the empty stack: the configuration is final."
        }
        Outcome::Stuck(_) => {
            "Getting stuck raises nothing, so no handler can catch it: the rules give this program \
            no result."
        }
        Outcome::Deadlock(_) => {
            "No rule applies to any process, the ether is empty, and no timer is running. A receive \
            goes on only once a message comes, and no process is left that could send one."
        }
        Outcome::Unsupported(_) => {
            "That is a limit of this machine, and need not be a fault in the program."
        }
        Outcome::Limit(_) => "The configuration is not final: the program itself has not ended.",
        Outcome::Halted(_) => {
            "Halting ends the whole system at once: nothing is unwound, and no handler runs."
        }
    };
    page.item(say![remark]);
    let nearly = match outcome {
        Outcome::Stuck(
            Stuck::ValueCount {
                nearly: Rule::PCaseTrue,
                ..
            }
            | Stuck::GuardNotBoolean(_),
        ) => {
            vec![Rule::PCaseTrue, Rule::SCaseFalse]
        }
        Outcome::Stuck(Stuck::ValueCount { nearly, .. }) => vec![*nearly],
        _ => return,
    };
    page.blank();
    page.table(configuration::rows(program, machine, 1));
    for rule in nearly {
        page.section(&format!("{rule} nearly applies"));
        page.schema(rule);
        page.item(say![obstacle(program, machine, rule)]);
    }
}
