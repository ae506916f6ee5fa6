//! A step debugger for sequential Core Erlang.
#![allow(dead_code, unused_imports)]

mod builtins;
mod load;
mod machine;
mod memory;
mod syntax;
mod term;
