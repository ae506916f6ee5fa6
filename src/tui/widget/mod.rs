//! Parts of the screen that know nothing of the debugger.

pub mod fold;
pub mod picker;
pub mod prompt;
pub mod scroll;
pub mod syntax;
