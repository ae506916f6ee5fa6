//! The value of an expression that is written as data.

use super::Diagnostic;
use super::ast::{Expr, ExprKind};
use crate::term::segment::{self, BuildError};
use crate::term::{Map, Value};

/// `not_constant` gives the error for the first part that would have to be evaluated.
pub fn value_of(expr: &Expr, not_constant: fn(&Expr) -> Diagnostic) -> Result<Value, Diagnostic> {
    let value = |expr| value_of(expr, not_constant);
    Ok(match &expr.kind {
        ExprKind::Literal(literal) => literal.clone(),
        ExprKind::Data(data) => data.value.clone(),
        ExprKind::Tuple(items) => {
            Value::tuple(items.iter().map(value).collect::<Result<Vec<_>, _>>()?)
        }
        ExprKind::List(cells, tail) => {
            let heads = cells.iter().map(|cell| value(&cell.head));
            Value::list_with_tail(heads.collect::<Result<Vec<_>, _>>()?, value(tail)?)
        }
        ExprKind::Map { pairs, base: None } if pairs.iter().all(|pair| !pair.exact) => {
            let pairs = pairs
                .iter()
                .map(|pair| Ok((value(&pair.key)?, value(&pair.value)?)));
            pairs.collect::<Result<Map, _>>()?.into()
        }
        ExprKind::Binary(segments) => {
            let formats: Vec<_> = segments.iter().map(|segment| segment.format).collect();
            let parts = segments
                .iter()
                .flat_map(|segment| [&segment.value, &segment.size]);
            let parts = parts.map(value).collect::<Result<Vec<_>, _>>()?;
            let bits = segment::build(&formats, &parts);
            let explain = |error| match error {
                BuildError::Badarg => "a segment of this binary does not suit its type or size",
                BuildError::SystemLimit | BuildError::OutOfMemory => "this binary is too large",
            };
            bits.map_err(|error| Diagnostic::new(expr.place.span, explain(error)))?
                .into()
        }
        _ => return Err(not_constant(expr)),
    })
}
