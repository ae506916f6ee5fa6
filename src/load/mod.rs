//! From what the user names to a machine at step 0: files, OTP, the prelude and the cache.

mod entry;
mod library;
mod request;
pub mod samples;
mod store;
mod workspace;

pub use entry::NoEntry;
pub use library::{Options, read_text};
pub use request::{Input, Loaded, Request};
pub use store::{names_in, paths, write_atomically};
pub use workspace::{Unit, Workspace, diagnosed};
