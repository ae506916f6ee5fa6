//! The JSON records. Fields may be added, but never changed or taken away.

use serde::Serialize;

use crate::machine::{Machine, Outcome};
use crate::memory;
use crate::term::{Value, spell};

#[derive(Serialize)]
pub struct EndRecord {
    outcome: &'static str,
    steps: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    output: String,
}

impl EndRecord {
    pub fn new(machine: &Machine, outcome: &Outcome) -> Self {
        let (values, exception) = match outcome {
            Outcome::Value(values) => (Some(values), None),
            Outcome::Exception(exception) => (None, Some(exception)),
            _ => (None, None),
        };
        Self {
            outcome: outcome.name(),
            steps: machine.steps(),
            values: values.map(|values| values.iter().map(spelled).collect()),
            class: exception.map(|it| it.class.atom().text()),
            reason: exception.map(|it| spelled(&it.reason)),
            message: outcome.message(),
            output: machine.world().output.text().to_owned(),
        }
    }
}

/// A term as `~tw` spells it. It is cut off only if sharing makes it far longer than its memory.
pub fn spelled(value: &Value) -> String {
    spell::abridged(value, (16 << 20) + 8 * memory::in_use())
}
