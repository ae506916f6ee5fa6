//! From what the user names to a machine at step 0: files, OTP, the prelude and the cache.

mod cache;
mod catalogue;
mod compiler;
mod elixir;
mod entry;
mod escript;
mod library;
pub mod outside;
mod prelude;
mod project;
mod request;
pub mod samples;
mod store;
pub mod suite;
mod text;
mod workspace;

pub use entry::NoEntry;
pub use library::Options;
pub use project::is_bundle;
pub use request::{Input, Loaded, Request};
pub use store::{names_in, paths, write_atomically};
pub use text::read_text;
pub use workspace::{Unit, Workspace, diagnosed};
