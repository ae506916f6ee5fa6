//! What a configuration costs to keep.

use super::Machine;
use crate::term::Footprint;

impl Machine {
    /// How many frames and values a clone copies. Only a very wide function makes it large.
    pub fn clone_cost(&self) -> usize {
        self.stack.frames.len() + self.stack.values.len()
    }

    /// Counts the memory that it keeps alive.
    pub fn add_to(&self, footprint: &mut Footprint) {
        self.stack.add_to(footprint);
        self.world.add_to(footprint);
        if let Some(exception) = &self.exception {
            footprint.add([&exception.reason, &exception.details]);
            footprint.add(&exception.operands);
        }
    }
}
