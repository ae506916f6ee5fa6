//! Saying what framestep lacks in the user's terms.

use super::crossing::Blame;
use crate::machine::{Control, ExprId, Machine, Program};
use crate::syntax::Origin;

impl Machine {
    /// The place in the user's code that the next step is taken for.
    pub fn user_site(&self, program: &Program) -> Option<ExprId> {
        self.blame(program).map(|it| it.site)
    }

    /// `lack` names what the next step needs. This leads with the function that the user called.
    pub fn in_users_terms(&self, program: &Program, lack: &str) -> String {
        let Some(Blame { site, callee }) = self.blame(program) else {
            return lack.to_owned();
        };
        let place = match program.text_at(site).origin {
            Origin::Command => String::new(),
            _ => format!(" (at {})", program.location(site)),
        };
        match (callee, lack.split_once('\n')) {
            (Some(callee), _) => format!("{callee} is not supported{place}, because {lack}"),
            (None, Some((first, rest))) => format!("{first}{place}\n{rest}"),
            (None, None) => format!("{lack}{place}"),
        }
    }

    fn blame(&self, program: &Program) -> Option<Blame> {
        let next = match self.stack.top() {
            Some(frame) if !matches!(self.redex, Control::Expr(_)) => frame.node,
            _ => self.focus(),
        };
        self.crossings.blame(program, &self.stack, next)
    }
}
