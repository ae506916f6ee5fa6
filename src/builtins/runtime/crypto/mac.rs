//! HMAC, and the keys that PBKDF2 derives with it.

use std::rc::Rc;

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use super::hashes::{self, Keyed};
use super::{bad_argument, failure, hash};
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, iodata, pure, result};
use crate::interrupt;
use crate::term::{Bits, Value};

pub const BUILTINS: &[Builtin] = &[
    pure("crypto", "mac_nif", 4, |args| {
        let text = text(args, 3)?;
        Ok(Value::binary(keyed(args)?.code(&text.whole_bytes())))
    }),
    effect("crypto", "mac_init_nif", 3, |args, world| {
        let mac = keyed(args)?;
        let id = world.next_unique();
        world.macs.0.insert(id, mac.into());
        Ok(Value::Ref(id))
    }),
    effect("crypto", "mac_update_nif", 2, |args, world| {
        let (id, mac) = in_progress(&args[0], world)?;
        let mac = mac.with(&text(args, 1)?.whole_bytes());
        world.macs.0.insert(id, mac.into());
        Ok(args[0].clone())
    }),
    effect("crypto", "mac_final_nif", 1, |args, world| {
        let (id, mac) = in_progress(&args[0], world)?;
        let code = mac.code(&[]);
        world.macs.0.remove(&id);
        Ok(Value::binary(code))
    }),
    pure("crypto", "pbkdf2_hmac_nif", 5, pbkdf2),
];

/// Those in progress, by the numbers of their references. Unlike a hash's, a MAC's state changes.
#[derive(Clone, Default)]
pub struct Macs(GenericOrdMap<u64, Rc<dyn Keyed>, RcK>);

impl Macs {
    pub fn looks_like(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

fn in_progress<'w>(reference: &Value, world: &'w World) -> Result<(u64, &'w dyn Keyed), Fault> {
    match reference {
        Value::Ref(id) if let Some(mac) = world.macs.0.get(id) => Ok((*id, &**mac)),
        _ => Err(bad_argument(0, "Bad ref")),
    }
}

fn text(args: &[Value], index: usize) -> Result<Bits, Fault> {
    iodata::to_binary(&args[index]).map_err(|fault| match fault {
        Fault::Error(_) => bad_argument(index as i64, "Bad text"),
        other => other,
    })
}

fn keyed(args: &[Value]) -> Result<Box<dyn Keyed>, Fault> {
    match argument::name(&args[0]) {
        Ok("hmac") => {}
        Ok(other @ ("cmac" | "poly1305")) => return Err(Fault::Unsupported(other.to_owned())),
        _ => return Err(bad_argument(0, "Unknown mac algorithm")),
    }
    let hash = hashes::named(&args[1]);
    let hash = hash.ok_or_else(|| bad_argument(1, "Bad digest algorithm for HMAC"))?;
    let keyed = hash
        .keyed
        .ok_or_else(|| failure("error", -1, "Couldn't get mac"))?;
    Ok(keyed(&iodata::to_binary(&args[2])?.whole_bytes()))
}

/// RFC 8018. It is written out so that a user can stop a million rounds.
fn pbkdf2(args: &[Value]) -> Answer {
    let hash = hash(&args[0])?;
    let eligible = hash.name.starts_with("sha") && !hash.name.starts_with("sha3_");
    let keyed = hash.keyed.filter(|_| eligible);
    let keyed = keyed.ok_or_else(|| bad_argument(0, "Not eligible digest type"))?;
    let bytes =
        |at: usize| argument::bytes(&args[at]).map_err(|_| bad_argument(at as i64, "Not binary"));
    let positive = |at: usize| match argument::fitting::<usize>(&args[at]) {
        Ok(0) => Err(bad_argument(at as i64, "Must be > 0")),
        number => number.map_err(|_| bad_argument(at as i64, "Not integer")),
    };
    let (password, salt, rounds, length) = (bytes(1)?, bytes(2)?, positive(3)?, positive(4)?);
    let mac = keyed(&password);
    let mut key = vec![0; result::reserve_binary(Some(length))?];
    for (number, block) in (1_u32..).zip(key.chunks_mut(hash.size)) {
        let mut code = [&salt[..], &number.to_be_bytes()].concat();
        for _ in 0..rounds {
            interrupt::poll_after(hash.block_size);
            code = mac.code(&code);
            block
                .iter_mut()
                .zip(&code)
                .for_each(|(byte, more)| *byte ^= more);
        }
    }
    Ok(Value::binary(key))
}
