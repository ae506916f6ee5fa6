//! Reads what a run asks of the world outside it.

pub mod disk;
pub(super) mod input;
pub(super) mod installation;
