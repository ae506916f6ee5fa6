//! The answers of many functions of arity 0, from few runs of framestep.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{End, framestep, repository};

/// Ends each field that `answers.core` and `answers.escript` print.
const SEPARATOR: &str = "\u{f8ff}|";

/// Enough for any test, and still an end to a run that has gone astray.
const MAX_STEPS: &str = "500000000";

/// What a call did, without the numbers in funs, pids and references, which differ between runs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub function: String,
    /// Spelled as [`End::summary`] spells it.
    pub outcome: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub output: String,
}

impl Answer {
    fn new(function: &str, output: &str, outcome: &str) -> Self {
        Self {
            function: function.to_owned(),
            outcome: without_identities(outcome),
            output: without_identities(output),
        }
    }

    /// The complete records in a driver's output, and what follows the last of them.
    pub fn parse(text: &str) -> (Vec<Self>, &str) {
        let fields: Vec<_> = text.split(SEPARATOR).collect();
        let (unfinished, finished) = fields.split_last().expect("split gives a field");
        let records = finished.as_chunks().0.iter();
        let answers =
            records.map(|[output, function, outcome]| Self::new(function, output, outcome));
        (answers.collect(), unfinished)
    }
}

fn without_identities(text: &str) -> String {
    let mut text = text.to_owned();
    for opening in ["#Fun<", "#Ref<", "<0."] {
        let mut pieces = text.split(opening);
        let mut blanked = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            blanked.push_str(opening);
            blanked.push_str(&piece[piece.find('>').unwrap_or(0)..]);
        }
        text = blanked;
    }
    text
}

/// Calls each function of a module. One that ends the run does not keep the others from running.
pub fn from_framestep(file: &Path, module: &str, mut functions: &[&str]) -> Vec<Answer> {
    let mut answers = Vec::new();
    while let [first, rest @ ..] = functions {
        let call = format!("answers('{module}', ['{}'])", functions.join("', '"));
        let mut command = framestep();
        command
            .arg("run")
            .arg(repository("tests/support/answers.core"))
            .arg(file);
        command.args(["--call", &call, "--max-steps", MAX_STEPS, "--json"]);
        let end = match End::of(&mut command) {
            Ok(end) => end,
            Err(crash) if rest.is_empty() => {
                answers.push(Answer::new(first, "", &crash));
                break;
            }
            Err(crash) => {
                assert!(
                    !crash.contains("exit status: 2"),
                    "{}: {crash}",
                    file.display()
                );
                let (half, others) = functions.split_at(functions.len() / 2);
                answers.extend(from_framestep(file, module, half));
                functions = others;
                continue;
            }
        };
        let (finished, output) = Answer::parse(&end.output);
        functions = &functions[finished.len()..];
        answers.extend(finished);
        if let Some(interrupted) = functions.split_off_first() {
            answers.push(Answer::new(interrupted, output, &end.summary()));
        }
    }
    answers
}

/// Describes each expected answer that framestep does not give, under the label of its function.
pub fn differences(
    file: &Path,
    module: &str,
    expected: &[Answer],
    label: impl Fn(&str) -> String,
) -> Vec<String> {
    let functions: Vec<_> = expected.iter().map(|answer| &*answer.function).collect();
    let describe = |answer: &Answer| match &*answer.output {
        "" => answer.outcome.clone(),
        output => format!("{} after printing {output:?}", answer.outcome),
    };
    (expected
        .iter()
        .zip(from_framestep(file, module, &functions)))
    .filter(|(beam, ours)| *beam != ours)
    .map(|(beam, ours)| {
        let label = label(&beam.function);
        format!(
            "{label}\n  beam {}\n  ours {}",
            describe(beam),
            describe(&ours)
        )
    })
    .collect()
}

pub fn assert_no_differences(differences: &[String]) {
    assert!(
        differences.is_empty(),
        "{}\n{} answers differ from the BEAM's",
        differences.join("\n"),
        differences.len()
    );
}
