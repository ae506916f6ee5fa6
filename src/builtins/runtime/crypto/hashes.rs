//! The table of hash functions, and their states as terms.

use digest::block_api::BlockSizeUser;
use digest::common::hazmat::SerializableState;
use digest::typenum::Unsigned;
use digest::{Digest, ExtendableOutput, KeyInit, Mac};
use hmac::SimpleHmac;

use crate::builtins::runtime::in_chunks;
use crate::builtins::{Answer, Fault, argument, iodata, result};
use crate::release::Change;
use crate::term::Value;

pub struct Hash {
    pub name: &'static str,
    /// OpenSSL's number for it.
    pub id: i64,
    /// 0 if the caller chooses it.
    pub size: usize,
    pub block_size: usize,
    since: Option<Change>,
    whole: fn(&[u8], &mut [u8]),
    /// Without it, a state is the data so far.
    resumable: Option<Resumable>,
    pub keyed: Option<WithKey>,
}

type WithKey = fn(&[u8]) -> Box<dyn Keyed>;

struct Resumable {
    initial: fn() -> Vec<u8>,
    update: fn(&[u8], &[u8]) -> Option<Vec<u8>>,
    finish: fn(&[u8]) -> Option<Vec<u8>>,
}

/// An HMAC in progress.
pub trait Keyed {
    /// A copy that has taken in more.
    fn with(&self, data: &[u8]) -> Box<dyn Keyed>;
    /// The code for what it has taken in and this.
    fn code(&self, data: &[u8]) -> Vec<u8>;
}

pub const MD5: Hash = resumable::<md5::Md5>("md5", 4);

/// In the order of `crypto:supports(hashs)`.
const HASHES: [Hash; 19] = [
    fixed::<blake2::Blake2s256>("blake2s", 1057),
    fixed::<blake2::Blake2b512>("blake2b", 1056),
    resumable::<sm3::Sm3>("sm3", 1143).since(Change::Sm3),
    extendable::<shake::Shake256>("shake256", 1101, 136),
    extendable::<shake::Shake128>("shake128", 1100, 168),
    resumable::<sha3::Sha3_512>("sha3_512", 1099),
    resumable::<sha3::Sha3_384>("sha3_384", 1098),
    resumable::<sha3::Sha3_256>("sha3_256", 1097),
    resumable::<sha3::Sha3_224>("sha3_224", 1096),
    resumable::<sha2::Sha512_256>("sha512_256", 1095).since(Change::TruncatedSha512),
    resumable::<sha2::Sha512_224>("sha512_224", 1094).since(Change::TruncatedSha512),
    resumable::<sha2::Sha512>("sha512", 674),
    resumable::<sha2::Sha384>("sha384", 673),
    resumable::<sha2::Sha256>("sha256", 672),
    resumable::<sha2::Sha224>("sha224", 675),
    resumable::<sha1::Sha1>("sha", 64),
    resumable::<ripemd::Ripemd160>("ripemd160", 117),
    MD5,
    resumable::<md4::Md4>("md4", 257),
];

pub fn all() -> impl DoubleEndedIterator<Item = &'static Hash> {
    HASHES
        .iter()
        .filter(|hash| hash.since.is_none_or(Change::applies))
}

pub fn named(name: &Value) -> Option<&'static Hash> {
    let name = name.as_atom()?.text();
    all().find(|hash| hash.name == name)
}

const fn fixed<D: Digest + BlockSizeUser + Clone + 'static>(name: &'static str, id: i64) -> Hash {
    Hash {
        name,
        id,
        size: D::OutputSize::USIZE,
        block_size: D::BlockSize::USIZE,
        since: None,
        whole: |data, out| out.copy_from_slice(&fed(D::new(), data).finalize()),
        resumable: None,
        keyed: Some(|key| {
            Box::new(SimpleHmac::<D>::new_from_slice(key).expect("HMAC takes any key"))
        }),
    }
}

const fn resumable<D>(name: &'static str, id: i64) -> Hash
where
    D: Digest + BlockSizeUser + SerializableState + Clone + 'static,
{
    fn restored<D: SerializableState>(state: &[u8]) -> Option<D> {
        D::deserialize(state.try_into().ok()?).ok()
    }
    Hash {
        resumable: Some(Resumable {
            initial: || D::new().serialize().to_vec(),
            update: |state, data| Some(fed(restored::<D>(state)?, data).serialize().to_vec()),
            finish: |state| Some(restored::<D>(state)?.finalize().to_vec()),
        }),
        ..fixed::<D>(name, id)
    }
}

const fn extendable<D: ExtendableOutput + Default>(
    name: &'static str,
    id: i64,
    block_size: usize,
) -> Hash {
    Hash {
        name,
        id,
        size: 0,
        block_size,
        since: Some(Change::Shake),
        whole: |data, out| {
            let mut hasher = D::default();
            in_chunks(data).for_each(|chunk| hasher.update(chunk));
            hasher.finalize_xof_into(out);
        },
        resumable: None,
        keyed: None,
    }
}

fn fed<D: Digest>(hasher: D, data: &[u8]) -> D {
    in_chunks(data).fold(hasher, D::chain_update)
}

impl<D: Digest + BlockSizeUser + Clone + 'static> Keyed for SimpleHmac<D> {
    fn with(&self, data: &[u8]) -> Box<dyn Keyed> {
        Box::new(in_chunks(data).fold(self.clone(), Mac::chain_update))
    }

    fn code(&self, data: &[u8]) -> Vec<u8> {
        let fed = in_chunks(data).fold(self.clone(), Mac::chain_update);
        fed.finalize().into_bytes().to_vec()
    }
}

impl Hash {
    const fn since(mut self, change: Change) -> Self {
        self.since = Some(change);
        self
    }

    /// `length` is for a hash without a size of its own, whose default is its strength.
    pub fn digest(&self, data: &Value, length: Option<usize>) -> Answer {
        const SPONGE_BYTES: usize = 200;
        let size = match self.size {
            0 => length.unwrap_or((SPONGE_BYTES - self.block_size) / 2),
            size => size,
        };
        let mut out = vec![0; result::reserve_binary(Some(size))?];
        (self.whole)(&iodata::to_binary(data)?.whole_bytes(), &mut out);
        Ok(Value::binary(out))
    }

    pub fn initial_state(&self) -> Value {
        (self.resumable.as_ref()).map_or(Value::Nil, |it| Value::binary((it.initial)()))
    }

    pub fn updated(&self, state: &Value, data: &Value) -> Answer {
        let data = iodata::to_binary(data)?;
        let Some(resumable) = &self.resumable else {
            return Ok(Value::list([state.clone(), data.into()]));
        };
        let state = (resumable.update)(&argument::bytes(state)?, &data.whole_bytes());
        state.map(Value::binary).ok_or(Fault::BADARG)
    }

    pub fn finished(&self, state: &Value, length: Option<usize>) -> Answer {
        let Some(resumable) = &self.resumable else {
            return self.digest(state, length);
        };
        let digest = (resumable.finish)(&argument::bytes(state)?);
        digest.map(Value::binary).ok_or(Fault::BADARG)
    }
}
