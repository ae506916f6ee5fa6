//! A step debugger for sequential Core Erlang.

mod builtins;
mod cli;
mod debugger;
mod equiv;
mod export;
mod load;
mod machine;
mod memory;
mod notation;
mod suggest;
mod syntax;
mod teach;
mod term;
#[cfg(test)]
mod testing;
mod tui;

#[doc(hidden)]
pub use cli::main;
pub use memory::CountingAllocator;
