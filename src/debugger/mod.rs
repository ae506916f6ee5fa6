//! The debugger without its screen.

mod pulse;

pub use pulse::Pulse;
