//! The state that built-ins change. It is part of a configuration, so going back undoes it.

mod atoms;
mod clock;
mod devices;
mod output;
mod settings;

use imbl::GenericOrdSet;
use imbl::shared_ptr::RcK;

pub(super) use atoms::Atoms;
pub use clock::Clock;
pub use devices::{Devices, STANDARD_ERROR, STANDARD_OUTPUT};
use output::Output;
pub use output::Stream;

use super::outside::Outside;
use super::runtime::{Arrays, EncodedCode, Entropy, Macs, Streams, Tables};
use crate::term::{Footprint, Map, Value};

/// Cloning is O(1).
#[derive(Clone, Default)]
pub struct World {
    pub output: Output,
    pub process: Running,
    /// The processes that are alive, once a node keeps count.
    pub living: GenericOrdSet<u64, RcK>,
    pub dictionary: Map,
    pub tables: Tables,
    pub entropy: Entropy,
    pub(super) arrays: Arrays,
    pub(super) macs: Macs,
    pub(super) streams: Streams,
    pub(super) encoded_code: EncodedCode,
    pub(super) persistent: Map,
    pub(super) atoms: Atoms,
    pub clock: Clock,
    pub devices: Devices,
    pub outside: Outside,
    /// If the program has set one.
    backtrace_depth: Option<u8>,
    /// What `erlang:now/0`, which never repeats itself, last gave. In microseconds.
    pub(super) last_now: i64,
    /// What `erlang:statistics/1` last gave. In milliseconds.
    pub(super) last_runtime: i64,
    pub(super) last_wall_clock: i64,
    pub(super) last_reductions: u64,
    last_unique: u64,
}

/// The process that calls a built-in.
#[derive(Clone, Copy)]
pub struct Running {
    pub pid: u64,
    pub group_leader: u64,
}

impl Default for Running {
    fn default() -> Self {
        Self {
            pid: 80,
            group_leader: STANDARD_OUTPUT,
        }
    }
}

impl World {
    /// Whether a program would go on in the same way in both. Output cannot be read, so is ignored.
    pub fn looks_like(&self, other: &Self) -> bool {
        self.last_unique == other.last_unique
            && self.clock.looks_like(&other.clock)
            && self.atoms.looks_like(&other.atoms)
            && self.dictionary == other.dictionary
            && self.persistent == other.persistent
            && self.tables.looks_like(&other.tables)
            && self.outside.looks_like(&other.outside)
            && self.arrays == other.arrays
            && self.entropy.looks_like(&other.entropy)
            && self.macs.looks_like(&other.macs)
            && self.streams.looks_like(&other.streams)
            && self.encoded_code.looks_like(&other.encoded_code)
    }

    /// Counts the memory that it keeps alive, but for the output.
    pub fn add_to(&self, footprint: &mut Footprint) {
        footprint.add(&[self.dictionary.clone(), self.persistent.clone()].map(Value::from));
        self.tables.add_to(footprint);
        self.arrays.add_to(footprint);
        self.streams.add_to(footprint);
        self.outside.add_to(footprint);
    }

    pub(super) fn is_alive(&self, pid: u64) -> bool {
        [self.process.pid, STANDARD_OUTPUT].contains(&pid) || self.living.contains(&pid)
    }

    /// A copy for work beside the run, which adds nothing to the run's output.
    pub fn aside(&self) -> Self {
        Self {
            output: Output::default(),
            outside: self.outside.aside(),
            entropy: match self.entropy.seed().get() {
                Some(_) => self.entropy.clone(),
                None => Entropy::default(),
            },
            ..self.clone()
        }
    }

    /// The number of a new reference or unique integer.
    pub fn next_unique(&mut self) -> u64 {
        self.last_unique += 1;
        self.last_unique
    }
}
