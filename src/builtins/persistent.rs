//! Persistent terms that are stored once.

use super::{Builtin, argument, effect};
use crate::release::Change;
use crate::term::atom;

pub(super) const BUILTINS: &[Builtin] =
    &[effect("persistent_term", "put_new", 2, |args, world| {
        argument::require(
            world
                .persistent
                .get(&args[0])
                .is_none_or(|old| *old == args[1]),
        )?;
        world.persistent.insert(args[0].clone(), args[1].clone());
        Ok(atom::OK.into())
    })
    .since(Change::PutNew)];
