//! What framestep says to a student: explanations of steps, the rule reference, and the quiz.
//!
//! Everything is styled lines for others to paint, and costs no more than it shows.

mod configuration;
mod ending;
mod explain;
mod form;
mod layout;
mod metavariables;
mod mismatch;
mod obstacle;
mod process;
mod quiz;
mod reference;
mod sentence;
mod step;
mod symbols;
#[cfg(test)]
mod tests;
mod words;

pub use ending::{ending, on_one_line};
pub use explain::{Moment, explain};
pub use layout::{Measure, wrap};
pub use process::{Fallout, Mark, Stroke, own_past};
pub use quiz::{Plan, Question, Quiz};
pub use reference::{notation_key, rule_list, rule_page, sequential_key};
pub use sentence::sentence;
pub use words::schema;
