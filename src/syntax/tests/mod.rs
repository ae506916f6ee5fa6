mod core_erlang;
mod erlang;
mod limits;
mod mistakes;
mod mutation;
mod outline;

use super::ast::{Expr, Unit};

fn expression(text: &str) -> Expr {
    match super::parse(text) {
        Ok(Unit::Expression(expr)) => expr,
        Ok(Unit::Module(_)) => panic!("{text} is a module"),
        Err(error) => panic!("{}", error.render(&super::Source::new("input", text))),
    }
}
