//! A step debugger for Core Erlang, on the frame stack semantics of Bereczky, Horpácsi
//! and Thompson.
//!
//! The `framestep` command is the product. The library offers its machine: load a program as a
//! [`Run`], step it one rule at a time, and read each configuration in the paper's notation.
//!
//! ```
//! use framestep::{End, Run};
//!
//! let mut run = Run::of_text("let <X> = 6 in call 'erlang':'*'(X, 7)", None)?;
//! assert_eq!(run.step(), Ok("SLet"));
//! assert_eq!(run.redex(), "6");
//! assert_eq!(run.frames().collect::<Vec<_>>(), ["let <X> = □ in call 'erlang':'*'(X, 7)"]);
//!
//! let end = loop {
//!     if let Err(end) = run.step() {
//!         break end;
//!     }
//! };
//! assert_eq!(end, End::Value(vec!["42".to_owned()]));
//! assert_eq!(run.steps(), 13);
//! # Ok::<(), framestep::LoadError>(())
//! ```
#![warn(missing_docs)]

mod api;
mod builtins;
mod cli;
mod debugger;
mod equiv;
mod export;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod interrupt;
mod load;
mod machine;
mod memory;
mod node;
mod notation;
mod release;
mod suggest;
mod syntax;
mod teach;
mod term;
#[cfg(test)]
mod testing;
mod tui;

pub use api::{End, LoadError, Run};
#[doc(hidden)]
pub use cli::main;
pub use memory::CountingAllocator;
