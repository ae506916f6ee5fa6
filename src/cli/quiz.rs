//! `framestep quiz`: a dialogue, line by line.

use std::io::{self, BufRead, IsTerminal, Read, StdinLock, StdoutLock, Write};

use std::path::Path;
use std::sync::atomic::AtomicBool;

use anyhow::{Result, bail};
use clap::Args;

use super::Exit;
use super::paint::Painter;
use super::program::ProgramArgs;
use crate::debugger::parse_rules;
use crate::load::{Input, Loaded};
use crate::machine::{Outcome, Program, Rule, RuleSet, Watch};
use crate::notation::{Doc, Line, Style, counted, grouped};
use crate::teach::{self, Plan, Question, Quiz};

/// Seeds that are made up are short enough to note down.
const SEEDS: u64 = 100_000;
/// No answer is longer; the rest of such a line is dropped.
const ANSWER_BYTES: u64 = 80;

/// Predict the steps of a run, and learn which rules to revise
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep quiz samples/length_guard.core
  framestep quiz samples/propagation.core --hide routine -n 5 --seed 7")]
pub struct QuizArgs {
    /// Ask at most this many questions
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    questions: u32,
    /// Fix the questions and their choices [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Do not ask about this rule or group; may be repeated
    #[arg(long, value_name = "RULE")]
    hide: Vec<String>,
    /// Use no character beyond ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

impl QuizArgs {
    pub fn execute(self) -> Result<Exit> {
        let hidden = parse_rules(&self.hide.join(","), "")?;
        let request = self.program.request();
        if (request.inputs.iter())
            .any(|it| matches!(it, Input::File(path) if path == Path::new("-")))
        {
            bail!(
                "the quiz reads your answers from standard input, so give the program as a file or with -e"
            );
        }
        let Loaded {
            mut workspace,
            start: mut machine,
            name,
            ..
        } = request.load()?;
        super::warn(workspace.warnings());
        let seed = self.seed.unwrap_or_else(|| fastrand::u64(..SEEDS));
        let plan = Plan::draw(
            &mut workspace,
            &machine,
            hidden,
            self.questions as usize,
            seed,
        );
        if plan.questions.is_empty() {
            return Err(nothing_to_ask(&plan, hidden));
        }
        let mut dialogue = Dialogue::new(self.ascii);
        dialogue.greet(&name, &plan, seed)?;
        let mut quiz = Quiz::new(seed);
        for (index, &(step, topic)) in plan.questions.iter().enumerate() {
            // The plan has been this far. Should memory run out now, the question is left out.
            let reached = workspace.run(
                &mut machine,
                step,
                &Watch::default(),
                &AtomicBool::new(false),
            );
            let program = workspace.program();
            let question = reached
                .ok()
                .and_then(|_| quiz.question_on(topic, program, &machine, hidden));
            let Some(question) = question else { continue };
            let title = format!("Question {} of {}", index + 1, plan.questions.len());
            dialogue.pose(&title, program, &question)?;
            let Some(chosen) = dialogue.choice(&question)? else {
                break;
            };
            let verdict = quiz.answer(program, &question, chosen, dialogue.painter);
            dialogue.say(verdict)?;
        }
        dialogue.close(&quiz)?;
        Ok(Exit::Success)
    }
}

fn nothing_to_ask(plan: &Plan, hidden: RuleSet) -> anyhow::Error {
    let why = match plan.outcome.as_ref().and_then(Outcome::message) {
        Some(message) if plan.steps == 0 || hidden.is_empty() => message,
        _ => "every rule that the run uses is hidden".to_owned(),
    };
    anyhow::anyhow!("there is nothing to ask: {why}")
}

struct Dialogue {
    input: StdinLock<'static>,
    out: StdoutLock<'static>,
    painter: Painter,
    /// Whether a terminal shows what is typed among what is printed.
    is_echoed: bool,
}

impl Dialogue {
    fn new(ascii: bool) -> Self {
        let (input, out) = (io::stdin().lock(), io::stdout().lock());
        Self {
            painter: Painter::of(&out, ascii),
            is_echoed: input.is_terminal() && out.is_terminal(),
            input,
            out,
        }
    }

    fn say(&mut self, lines: impl IntoIterator<Item = Line>) -> io::Result<()> {
        self.painter.lines(&mut self.out, lines)
    }

    fn tell(&mut self, style: Style, prose: impl AsRef<str>) -> io::Result<()> {
        self.painter
            .doc(&mut self.out, Doc::new().words(style, prose))
    }

    fn greet(&mut self, name: &str, plan: &Plan, seed: u64) -> io::Result<()> {
        let questions = counted(plan.questions.len() as u64, "question");
        let subject = if name == "-e" { "the expression" } else { name };
        self.tell(
            Style::Heading,
            format!("{questions} on {subject} (--seed {seed})"),
        )?;
        if matches!(plan.outcome, None | Some(Outcome::Limit(_))) {
            let steps = counted(plan.steps, "step");
            self.tell(
                Style::Plain,
                format!("They are about the first {steps} of the run."),
            )?;
        }
        let keys =
            "Answer with a letter or a rule's name. ? shows the answer, and q ends the quiz.";
        self.tell(Style::Plain, keys)
    }

    fn pose(&mut self, title: &str, program: &Program, question: &Question) -> io::Result<()> {
        let step = format!(", at step {}", grouped(question.step()));
        let title = Line::styled(Style::Heading, title).with(Style::Dim, step);
        self.say([Line::new()])?;
        self.say(teach::wrap(&title, self.painter))?;
        self.say(question.configuration(program, self.painter))?;
        self.say(teach::wrap(&question.prompt(), self.painter))?;
        for (letter, choice) in ('a'..).zip(question.choices()) {
            let label = Doc::styled(Style::Strong, format!("  {letter}) "));
            self.painter
                .doc(&mut self.out, label.group(0, choice.clone()))?;
        }
        Ok(())
    }

    /// Asks until it gets the index of a choice; `None` ends the quiz.
    fn choice(&mut self, question: &Question) -> io::Result<Option<usize>> {
        let count = question.choices().len();
        while let Some(answer) = self.read()? {
            match answer.to_lowercase().as_str() {
                "q" | "quit" => break,
                "?" => return Ok(Some(count)),
                answer => match understood(answer, question) {
                    Some(index) => return Ok(Some(index)),
                    None => {
                        let last = ('a'..).nth(count - 1).unwrap_or('a');
                        let hint = format!(
                            "Type a letter from a to {last}, ? for the answer, or q to end."
                        );
                        self.tell(Style::Plain, hint)?;
                    }
                },
            }
        }
        Ok(None)
    }

    /// `None` at the end of the input.
    fn read(&mut self) -> io::Result<Option<String>> {
        write!(self.out, "> ")?;
        self.out.flush()?;
        let mut bytes = Vec::new();
        (self.input.by_ref().take(ANSWER_BYTES)).read_until(b'\n', &mut bytes)?;
        let is_whole = bytes.ends_with(b"\n");
        if !is_whole && bytes.len() as u64 == ANSWER_BYTES {
            self.input.skip_until(b'\n')?;
        }
        let answer = String::from_utf8_lossy(&bytes).trim().to_owned();
        if !self.is_echoed || bytes.is_empty() {
            self.say([Line::from(answer.as_str())])?;
        }
        Ok((!bytes.is_empty()).then_some(answer))
    }

    fn close(&mut self, quiz: &Quiz) -> io::Result<()> {
        self.say([Line::new()])?;
        self.say(quiz.report(self.painter))?;
        if let Some(rule) = quiz.to_revise().iter().next() {
            self.say([Line::new()])?;
            self.tell(
                Style::Dim,
                format!("`framestep rules {rule}` explains a rule with an example."),
            )?;
        }
        Ok(())
    }
}

/// A letter or a rule's name; or a number, which is a frame's where frames are offered.
fn understood(answer: &str, question: &Question) -> Option<usize> {
    let index = match (answer.as_bytes(), answer.parse::<usize>()) {
        (&[letter @ b'a'..=b'z'], _) => usize::from(letter - b'a'),
        (_, Ok(number)) if question.is_about_next_rule() => number.checked_sub(1)?,
        (_, Ok(depth)) => question.position_of_frame(depth)?,
        _ => question.position_of(Rule::named(answer)?)?,
    };
    (index < question.choices().len()).then_some(index)
}
