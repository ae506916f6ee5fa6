//! Random bytes. They follow from one seed for each run, so a replayed step draws the same.

use std::cell::OnceCell;
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};

use crate::builtins::runtime::CHUNK_BYTES;
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, pure, result};
use crate::interrupt;
use crate::term::{Value, atom};

pub const BUILTINS: &[Builtin] = &[
    effect("crypto", "strong_rand_bytes_nif", 1, |args, world| {
        let count: u32 = argument::fitting(&args[0])?;
        Ok(world
            .entropy
            .draw(count as usize)?
            .map_or(Value::FALSE, Value::binary))
    }),
    effect("crypto", "strong_rand_range_nif", 1, |args, world| {
        let range = BigUint::from_bytes_be(&argument::bytes(&args[0])?);
        let number = world.entropy.below(&range)?;
        Ok(number.map_or(Value::FALSE, |it| Value::binary(magnitude(&it))))
    }),
    effect("crypto", "rand_uniform_nif", 2, uniform),
    // What is mixed into a good seed makes it no better.
    pure("crypto", "rand_seed_nif", 1, |args| {
        argument::binary(&args[0]).map(|_| atom::OK.into())
    }),
];

pub type Seed = [u8; blake3::KEY_LEN];

#[derive(Clone, Default)]
pub struct Entropy {
    /// The snapshots of one run share it. It comes from the system when it is first needed.
    seed: Rc<OnceCell<Seed>>,
    drawn: u64,
}

impl Entropy {
    /// The run's seed. Setting it before the first draw repeats another run.
    pub fn seed(&self) -> &OnceCell<Seed> {
        &self.seed
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        self.drawn == other.drawn
    }

    /// `None` if the system has no randomness to give.
    fn draw(&mut self, count: usize) -> Result<Option<Vec<u8>>, Fault> {
        let mut fresh = Seed::default();
        if self.seed.get().is_none() && getrandom::fill(&mut fresh).is_err() {
            return Ok(None);
        }
        let mut bytes = vec![0; result::reserve_binary(Some(count))?];
        let mut stream = blake3::Hasher::new_keyed(self.seed.get_or_init(|| fresh)).finalize_xof();
        stream.set_position(self.drawn);
        for chunk in bytes.chunks_mut(CHUNK_BYTES) {
            interrupt::poll_after(chunk.len());
            stream.fill(chunk);
        }
        self.drawn += count as u64;
        Ok(Some(bytes))
    }

    fn below(&mut self, range: &BigUint) -> Result<Option<BigUint>, Fault> {
        /// With so many bytes to spare, the remainder's bias cannot be seen.
        const SPARE: usize = 16;
        if range.bits() == 0 {
            return Ok(None);
        }
        let bytes = self.draw(range.bits().div_ceil(8) as usize + SPARE)?;
        Ok(bytes.map(|bytes| BigUint::from_bytes_be(&bytes) % range))
    }
}

fn magnitude(number: &BigUint) -> Vec<u8> {
    if number.bits() == 0 {
        Vec::new()
    } else {
        number.to_bytes_be()
    }
}

/// The bounds and the result each follow their length in four bytes.
fn uniform(args: &[Value], world: &mut World) -> Answer {
    let bound = |value| {
        let bytes = argument::bytes(value)?;
        let (length, digits) = bytes.split_first_chunk().ok_or(Fault::BADARG)?;
        argument::require(u32::from_be_bytes(*length) as usize == digits.len())?;
        Ok::<_, Fault>(BigUint::from_bytes_be(digits))
    };
    let (from, to) = (bound(&args[0])?, bound(&args[1])?);
    let range = (BigInt::from(to) - BigInt::from(from.clone())).to_biguint();
    let offset = world.entropy.below(&range.ok_or(Fault::BADARG)?)?;
    let digits = magnitude(&(from + offset.ok_or(Fault::BADARG)?));
    Ok(Value::binary(
        [&(digits.len() as u32).to_be_bytes()[..], &digits].concat(),
    ))
}
