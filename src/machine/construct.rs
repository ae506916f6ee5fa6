//! The data that a complete parameter list turns into.

use super::code::Expr;
use crate::builtins::{Answer, Fault};
use crate::term::{Map, Value, segment};

/// Builds the tuple, map or bit string of an expression from the values of its parameters.
pub(super) fn construct(expr: &Expr, parts: &[Value]) -> Answer {
    let pairs = parts
        .chunks_exact(2)
        .map(|pair| (pair[0].clone(), pair[1].clone()));
    match expr {
        Expr::Tuple(_) => Ok(Value::tuple(parts.iter().cloned())),
        Expr::Map(_) => Ok(pairs.collect::<Map>().into()),
        Expr::Binary { formats, .. } => Ok(segment::build(formats, parts)?.into()),
        Expr::MapUpdate { exact, .. } => {
            let mut map = match &parts[parts.len() - 1] {
                Value::Map(map) => Map::clone(map),
                other => return Err(Fault::tagged("badmap", other)),
            };
            for ((key, value), &exact) in pairs.zip(exact) {
                if map.insert(key.clone(), value).is_none() && exact {
                    return Err(Fault::tagged("badkey", &key));
                }
            }
            Ok(map.into())
        }
        _ => unreachable!("no other expression builds data from a parameter list"),
    }
}
