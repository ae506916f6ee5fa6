//! A comparison as one JSON record. Fields may be added, but never changed or taken away.

use serde::Serialize;

use super::report::local_name;
use super::witness::Refutation;
use super::{Comparison, SIDES, Verdict, Witness};

#[derive(Serialize)]
pub struct Record<'c> {
    #[serde(flatten)]
    verdict: VerdictRecord<'c>,
    seed: u64,
    unreached: Vec<UnreachedRecord<'c>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    functions: Vec<FunctionRecord<'c>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unmatched: Vec<UnmatchedRecord>,
}

#[derive(Serialize)]
struct VerdictRecord<'c> {
    verdict: &'static str,
    trials: u64,
    undecided: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<WitnessRecord<'c>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

#[derive(Serialize)]
struct FunctionRecord<'c> {
    function: String,
    #[serde(flatten)]
    verdict: VerdictRecord<'c>,
}

#[derive(Serialize)]
struct WitnessRecord<'c> {
    left: &'c str,
    right: &'c str,
    needs_files: bool,
    stack: Option<String>,
    fails: Vec<&'static str>,
}

#[derive(Serialize)]
struct UnreachedRecord<'c> {
    side: &'static str,
    line: u32,
    clause: &'c str,
}

#[derive(Serialize)]
struct UnmatchedRecord {
    side: &'static str,
    function: String,
}

impl Comparison {
    pub fn record(&self) -> Record<'_> {
        let undecided = self.examined.iter().map(|it| it.undecided).sum();
        let unreached = self.unreached.iter().map(|it| UnreachedRecord {
            side: SIDES[it.side],
            line: it.line,
            clause: &it.excerpt,
        });
        let functions = self.examined.iter().filter_map(|it| {
            Some(FunctionRecord {
                function: local_name(it.function?),
                verdict: it.verdict.record(it.trials, it.undecided),
            })
        });
        let unmatched = SIDES
            .into_iter()
            .zip(&self.unmatched)
            .flat_map(|(side, functions)| {
                (functions.iter().copied().map(local_name))
                    .map(move |function| UnmatchedRecord { side, function })
            });
        Record {
            verdict: self.verdict().record(self.trials(), undecided),
            seed: self.seed,
            unreached: unreached.collect(),
            functions: functions.collect(),
            unmatched: unmatched.collect(),
        }
    }
}

impl Verdict {
    fn record(&self, trials: u64, undecided: u64) -> VerdictRecord<'_> {
        let (verdict, witness, message) = match self {
            Self::Different(witness) => ("different", Some(witness.record()), None),
            Self::Inconclusive(doubt) => ("inconclusive", None, Some(doubt.sentence())),
            Self::NoDifferenceFound => ("no-difference-found", None, None),
        };
        VerdictRecord {
            verdict,
            trials,
            undecided,
            witness,
            message,
        }
    }
}

impl Witness {
    fn record(&self) -> WitnessRecord<'_> {
        let directions = ["left<=right", "right<=left"].into_iter();
        let fails = directions
            .zip(self.refutation.directions())
            .filter(|it| it.1);
        WitnessRecord {
            left: &self.programs[0],
            right: &self.programs[1],
            needs_files: self.needs_files,
            stack: match &self.refutation {
                Refutation::Stack { stack, .. } => Some(stack.to_string()),
                _ => None,
            },
            fails: fails.map(|it| it.0).collect(),
        }
    }
}
