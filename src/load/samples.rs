//! The sample programs, embedded so that an installed binary has them too.

/// A file of `samples/`. It opens with a comment: a summary line, and then what to watch for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    /// The file's name, such as `stuck.core`.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal,)*) => {
        &[$(Sample { name: $name, text: include_str!(concat!("../../samples/", $name)) },)*]
    };
}

/// In teaching order.
pub const ALL: &[Sample] = samples![
    "first_steps.core",
    "data.core",
    "clauses.core",
    "closures.core",
    "recursion.core",
    "length_guard_nil.core",
    "length_guard.core",
    "propagation.core",
    "nested_handlers.core",
    "stuck.core",
    "endless.core",
    "extensions.core",
    "ping_pong.core",
    "links.core",
    "race.core",
];

impl Sample {
    /// One line, for a menu.
    pub fn summary(&self) -> &'static str {
        let first_line = self.text.lines().next().unwrap_or_default();
        first_line.trim_start_matches('%').trim()
    }
}
