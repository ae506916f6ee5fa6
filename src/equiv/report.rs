//! A comparison in words.

use super::run::{Bound, End, MAX_MEMORY};
use super::witness::{Ending, Given, LOOP_DEFINITION, Refutation};
use super::{Comparison, Doubt, Examined, SIDES, Verdict, Witness};
use crate::machine::Outcome;
use crate::notation::{Doc, Notation, Style, counted, grouped};
use crate::term::Mfa;

/// How many unreached clauses are listed.
const MAX_LISTED: usize = 20;
/// How many characters of output are quoted, and how many of those are from before the difference.
const OUTPUT_SHOWN: usize = 160;
const OUTPUT_BEFORE: usize = 40;

impl Comparison {
    /// Paragraphs, with an empty one for each blank line.
    pub fn report(&self) -> Vec<Doc> {
        let mut sections: Vec<Vec<Doc>> = Vec::new();
        let mut is_after_brief = false;
        for examined in &self.examined {
            let lines = examined.report(self.labels());
            let is_brief = lines.len() == 1;
            match sections.last_mut() {
                Some(last) if is_brief && is_after_brief => last.extend(lines),
                _ => sections.push(lines),
            }
            is_after_brief = is_brief;
        }
        sections.extend([
            self.unmatched_report(),
            self.unreached_report(),
            self.closing(),
        ]);
        sections.retain(|it| !it.is_empty());
        sections.join(&Doc::new())
    }

    fn unmatched_report(&self) -> Vec<Doc> {
        let sides = self.names.iter().zip(&self.unmatched);
        let line = |(name, functions): (&String, &Vec<Mfa>)| {
            let list: Vec<_> = functions.iter().copied().map(local_name).collect();
            prose(format!(
                "Not compared, as only {name} exports: {}.",
                list.join(", ")
            ))
        };
        sides.filter(|it| !it.1.is_empty()).map(line).collect()
    }

    fn unreached_report(&self) -> Vec<Doc> {
        if !(self.examined.iter()).any(|it| matches!(it.verdict, Verdict::NoDifferenceFound)) {
            return Vec::new();
        }
        let count = self.unreached.len();
        let mut lines = vec![prose(match count {
            0 => "The trials reached every clause.".to_owned(),
            _ => format!("No trial reached {}:", counted(count as u64, "clause")),
        })];
        lines.extend(self.unreached.iter().take(MAX_LISTED).map(|it| {
            let place = format!("  {}:{}  ", self.names[it.side], it.line);
            Doc::styled(Style::Dim, place).text(Style::Plain, &it.excerpt)
        }));
        if count > MAX_LISTED {
            lines.push(Doc::styled(
                Style::Elision,
                format!("  and {} more", count - MAX_LISTED),
            ));
        }
        lines
    }

    fn closing(&self) -> Vec<Doc> {
        let advice = match self.verdict() {
            Verdict::Different(_) => {
                "--debug steps through both sides; --json gives them as programs."
            }
            _ => "This is a search, not a proof: --trials and --seed search further.",
        };
        let caveat = "Stack traces and the identity of funs are not compared.";
        [caveat, advice]
            .map(|it| Doc::new().words(Style::Dim, it))
            .into()
    }
}

impl Examined {
    fn report(&self, labels: [&str; 2]) -> Vec<Doc> {
        let trials = counted(self.trials, "trial");
        let (style, verdict, rest) = match self.verdict {
            Verdict::Different(_) => (
                Style::Bad,
                "Different",
                format!(", found in {trials} and replayed."),
            ),
            Verdict::Inconclusive(_) => (
                Style::Exception,
                "Inconclusive",
                format!(" after {trials}."),
            ),
            Verdict::NoDifferenceFound if self.undecided > 0 => {
                let undecided = grouped(self.undecided);
                let rest = format!(" in {trials}; {undecided} of them ran out of steps or memory.");
                (Style::Good, "No difference found", rest)
            }
            Verdict::NoDifferenceFound => {
                (Style::Good, "No difference found", format!(" in {trials}."))
            }
        };
        let function = self.function.map(|it| format!("{}: ", local_name(it)));
        let heading = Doc::styled(Style::Strong, function.unwrap_or_default());
        let mut lines = vec![heading.text(style, verdict).words(Style::Plain, rest)];
        match &self.verdict {
            Verdict::Different(witness) => {
                lines.extend(witness.report(labels, self.function.is_some()))
            }
            Verdict::Inconclusive(doubt) => {
                if let Doubt::Bounded { given, .. } = doubt {
                    lines.extend(given_report(given));
                }
                lines.extend([Doc::new(), prose(doubt.sentence())]);
            }
            Verdict::NoDifferenceFound => {}
        }
        lines
    }
}

impl Doubt {
    pub(super) fn sentence(&self) -> String {
        let (bounds, steps) = match self {
            Self::Bounded { bounds, steps, .. } => (bounds, *steps),
            Self::Interrupted => return "The search was interrupted.".to_owned(),
            Self::NotReplayed => {
                return "The sides ended differently, but not when that was replayed: they may depend \
                        on the clock, or on the identity of a fun."
                    .to_owned();
            }
        };
        let hit = |bound: &Bound| match bound {
            Bound::Steps => format!(
                "reached the limit of {} with no configuration seen to repeat; --max-steps raises it",
                counted(steps, "step")
            ),
            Bound::Memory => {
                format!("reached the memory limit, which grows with --max-steps up to {MAX_MEMORY}")
            }
            Bound::Unsupported(lack) => format!("could not go on: {lack}"),
        };
        match bounds {
            [Some(left), Some(right)] if left == right => format!("Both sides {}.", hit(left)),
            _ => {
                let sentence = |(side, bound): (&str, &Option<Bound>)| {
                    format!(
                        "The {side} side {}.",
                        bound.as_ref().map_or("ended".to_owned(), hit)
                    )
                };
                SIDES
                    .into_iter()
                    .zip(bounds)
                    .map(sentence)
                    .collect::<Vec<_>>()
                    .join(" ")
            }
        }
    }
}

impl Witness {
    fn report(&self, labels: [&str; 2], is_erlang: bool) -> Vec<Doc> {
        let mut lines = given_report(&self.given);
        if let Some(uses) = &self.uses {
            lines.extend(block("In the frame stack", [uses.clone()]));
        }
        let width = labels
            .iter()
            .map(|it| crate::notation::width(it))
            .max()
            .unwrap_or(0);
        let outputs = self.outputs();
        let outcomes = (0..2).map(|index| {
            let label = Doc::styled(Style::Strong, format!("{:width$}  ", labels[index]));
            let outcome = self.endings[index].report(is_erlang);
            label.group(
                0,
                match &outputs {
                    Some(outputs) => outcome.newline().words(Style::Plain, &outputs[index]),
                    None => outcome,
                },
            )
        });
        lines.extend(block("Outcomes", outcomes));
        lines.extend(self.refutation.report());
        lines
    }

    /// `None` if they are the same.
    fn outputs(&self) -> Option<[String; 2]> {
        let [left, right] = self.endings.each_ref().map(|it| it.run.world.output.text());
        let common = left
            .chars()
            .zip(right.chars())
            .take_while(|(a, b)| a == b)
            .count();
        let skipped = common.saturating_sub(OUTPUT_BEFORE);
        let quote = |text: &str| {
            let mut quoted = if skipped > 0 { "prints …" } else { "prints " }.to_owned();
            let shown = text.chars().skip(skipped).take(OUTPUT_SHOWN);
            crate::term::spell::write_quoted(&mut quoted, shown, '"')
                .expect("a string takes any text");
            match text.chars().count() {
                0 => "prints nothing".to_owned(),
                count if count > skipped + OUTPUT_SHOWN => quoted + "…",
                _ => quoted,
            }
        };
        (*left != *right).then(|| [quote(&left), quote(&right)])
    }
}

impl Ending {
    fn report(&self, is_erlang: bool) -> Doc {
        let notation = match is_erlang {
            true => Notation {
                strings: false,
                ..Notation::erlang(self.program())
            },
            false => Notation::paper(self.program()),
        };
        let notation = notation.within(400);
        match &self.run.end {
            End::Halted(Outcome::Value(values)) if is_erlang => {
                Doc::styled(Style::Plain, "returns ").group(0, notation.value_row(values))
            }
            End::Halted(Outcome::Exception(it)) if is_erlang => {
                Doc::styled(Style::Plain, "raises ")
                    .text(Style::Exception, format!("{}:", it.class.atom()))
                    .group(0, notation.value(&it.reason))
            }
            End::Halted(Outcome::Value(values)) => notation.values(values),
            End::Halted(Outcome::Exception(exception)) => notation.exception(exception),
            End::Halted(other) => {
                prose(format!("is stuck: {}", other.message().unwrap_or_default()))
            }
            End::Repeats { first, again, .. } => prose(format!(
                "never ends: step {} repeats step {}",
                grouped(*again),
                grouped(*first)
            )),
            End::Open(Bound::Unsupported(lack)) => prose(format!("cannot go on: {lack}")),
            End::Open(_) => prose("is still running"),
        }
    }
}

impl Refutation {
    /// Whether left ≤ right is refuted, and whether right ≤ left is.
    pub fn directions(&self) -> [bool; 2] {
        match *self {
            Self::Stack {
                terminates,
                is_mutual,
                ..
            } => [0, 1].map(|side| is_mutual || side == terminates),
            Self::Results => [true; 2],
            Self::Output => [false; 2],
        }
    }

    fn report(&self) -> Vec<Doc> {
        let Self::Stack {
            stack,
            mentions_loop,
            terminates,
            is_mutual,
        } = self
        else {
            return vec![
                Doc::new(),
                prose(match self {
                    Self::Output => {
                        "The difference is in the output. No frame stack sees that, so it \
                                 refutes neither direction of the CIU preorder."
                    }
                    _ => {
                        "The results are not related, so both left ≤ right and right ≤ left fail in \
                      the CIU preorder."
                    }
                }),
            ];
        };
        let (ends, other) = (SIDES[*terminates], SIDES[1 - terminates]);
        let definition =
            mentions_loop.then(|| Doc::styled(Style::Dim, format!("where {LOOP_DEFINITION}")));
        let title = format!("Only the {ends} side terminates in the frame stack");
        let mut lines = block(&title, std::iter::once(stack.clone()).chain(definition));
        let conclusion =
            Doc::styled(Style::Plain, "So ").text(Style::Strong, format!("{ends} ≤ {other} fails"));
        lines.push(conclusion.words(
            Style::Plain,
            match is_mutual {
                true => {
                    format!(" in the CIU preorder. As both have results, so does {other} ≤ {ends}.")
                }
                false => " in the CIU preorder.".to_owned(),
            },
        ));
        lines
    }
}

fn given_report(given: &[Given]) -> Vec<Doc> {
    let code = |text: &str| Doc::new().group(0, prose(text));
    let line = |given: &Given| match given {
        Given::Call(call) => code(call),
        Given::Name(name, value) => Doc::styled(Style::Variable, name)
            .text(Style::Punctuation, " ↦ ")
            .append(code(value)),
        Given::Dictionary(map) => prose("with the process dictionary ").append(code(map)),
        Given::Applied(arguments) => {
            prose("with funs in the result applied to ").append(code(&format!("({arguments})")))
        }
    };
    match given.first() {
        None => Vec::new(),
        Some(Given::Call(_)) => block("Call", given.iter().map(line)),
        Some(_) => block("Substitution", given.iter().map(line)),
    }
}

fn block(title: &str, lines: impl IntoIterator<Item = Doc>) -> Vec<Doc> {
    let indented = lines
        .into_iter()
        .map(|it| Doc::styled(Style::Plain, "  ").group(0, it));
    let heading = Doc::new().words(Style::Heading, title);
    [Doc::new(), heading].into_iter().chain(indented).collect()
}

fn prose(text: impl AsRef<str>) -> Doc {
    Doc::new().words(Style::Plain, text)
}

pub fn local_name(function: Mfa) -> String {
    format!("{}/{}", function.function, function.arity)
}
