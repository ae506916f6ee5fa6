//! Finding and reading programs: files, the prelude, and whatever an installed OTP can give.

mod library;
pub mod samples;

pub use library::{Library, Options, Search};
