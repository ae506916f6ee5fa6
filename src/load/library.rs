//! Where the text of a module comes from.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::syntax::{Origin, Source, Text};
use crate::term::{Atom, Mfa};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Where to look for a missing module, in order.
    pub path: Vec<PathBuf>,
    /// erlc's `-I`.
    pub includes: Vec<PathBuf>,
    /// erlc's `-D`: `NAME` or `NAME=TERM`.
    pub defines: Vec<String>,
    /// Compile `.erl` and `.beam` files with `to_core`, not `to_core0`.
    pub optimise: bool,
}

/// The result of looking for the module of a function.
pub enum Search {
    Found(Text),
    /// The BEAM would raise `undef`.
    Undefined,
    /// The function may well exist, but cannot be had. The sentence names it and says why.
    Unavailable(String),
}

pub struct Library {
    options: Options,
}

impl Library {
    pub fn new(options: Options) -> Self {
        Self { options }
    }

    /// Reads a Core Erlang, `.erl` or `.beam` file that the user named; `-` is standard input.
    pub fn read(&self, path: &Path) -> Result<Text> {
        let core = Source::new(path.to_string_lossy(), std::fs::read_to_string(path)?);
        Ok(Text {
            core,
            erlang: None,
            origin: Origin::User,
        })
    }

    /// The built-in module of this name. What it exports hides OTP's function of the same name.
    pub fn prelude(&self, _module: Atom) -> Option<Text> {
        None
    }

    /// Looks on the path, and then in OTP, for a function that is neither native nor in the prelude.
    pub fn search(&self, _wanted: Mfa) -> Search {
        Search::Undefined
    }
}
