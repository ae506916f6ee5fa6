//! Elixir files, Mix projects and ExUnit. They pass with any Elixir on the `PATH`.

mod elixir;
#[path = "../support/mod.rs"]
mod support;
