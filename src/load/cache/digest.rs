//! Keys and checksums.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

pub(super) const DIGEST_LENGTH: usize = 32;

/// 128 bits that stand for a value, in hexadecimal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digest(pub(super) String);

impl Digest {
    pub fn of(value: impl Hash) -> Self {
        let mut hasher = Blake3(blake3::Hasher::new());
        value.hash(&mut hasher);
        Self(hasher.0.finalize().to_hex()[..DIGEST_LENGTH].to_owned())
    }
}

struct Blake3(blake3::Hasher);

impl Hasher for Blake3 {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        let mut start = [0; 8];
        self.0.finalize_xof().fill(&mut start);
        u64::from_le_bytes(start)
    }
}
