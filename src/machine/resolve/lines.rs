//! Which line each expression is on, and whether evaluation comes to it from another.

use crate::syntax::{Source, ast};

pub(super) struct Lines {
    /// Whether the user reads the Erlang source, and not the Core Erlang.
    pub shows_erlang: bool,
    /// The Erlang line of what encloses the next expression.
    pub enclosing: Option<u32>,
    /// The shown line of the expression that is evaluated before the next one.
    pub latest: Option<u32>,
}

pub(super) struct Line {
    pub shown: u32,
    pub erlang: Option<u32>,
    pub is_new: bool,
}

impl Lines {
    pub fn new(shows_erlang: bool) -> Self {
        Self {
            shows_erlang,
            enclosing: None,
            latest: None,
        }
    }

    /// Goes inside something that is not itself evaluated, such as a clause.
    pub fn enter(&mut self, place: ast::Place) {
        self.enclosing = place.line.or(self.enclosing);
    }

    pub fn reach(&mut self, place: ast::Place, core: &Source) -> Line {
        self.enter(place);
        let erlang = self.enclosing;
        let shown = if self.shows_erlang {
            erlang.unwrap_or(1)
        } else {
            core.line_of(place.span.start)
        };
        Line {
            shown,
            erlang,
            is_new: self.latest.replace(shown) != Some(shown),
        }
    }
}
