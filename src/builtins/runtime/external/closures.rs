//! Closures in the external format, which names their code and does not hold it.
//!
//! The world remembers the code of those that the run has encoded. So decoding needs no program,
//! is the same in every replay, and cannot be made to call what is not there.

use std::rc::Rc;

use crate::builtins::Fault;
use crate::term::{Atom, Closure, Fun, FunInfo, Value};

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

/// What the format says of a closure's code.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label {
    pub module: Atom,
    pub index: u32,
    pub arity: u8,
    pub captured: u32,
    /// Of the function's name.
    pub digest: [u8; 16],
    /// Tells apart functions outside modules that are alike in all else.
    pub serial: u32,
}

#[derive(Clone, Default)]
pub struct EncodedCode(GenericOrdMap<Label, Rc<FunInfo>, RcK>);

impl EncodedCode {
    pub(super) fn label(&mut self, closure: &Closure) -> Label {
        let info = &closure.info;
        let mut digest = [0; 16];
        let name = info.name.to_string();
        blake3::Hasher::new()
            .update(name.as_bytes())
            .finalize_xof()
            .fill(&mut digest);
        let mut label = Label {
            module: info.name.module,
            index: info.index,
            arity: info.name.arity as u8,
            captured: closure.captured.len() as u32,
            digest,
            serial: 0,
        };
        while self
            .0
            .entry(label.clone())
            .or_insert_with(|| info.clone())
            .id
            != info.id
        {
            label.serial += 1;
        }
        label
    }

    pub(super) fn closure(&self, label: &Label, captured: Vec<Value>) -> Result<Value, Fault> {
        let foreign = || Fault::Unsupported("a closure that this run did not encode".to_owned());
        let info = self.0.get(label).ok_or_else(foreign)?.clone();
        let captured = captured.into();
        Ok(Fun::Closure(Closure { info, captured }).into())
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
    }
}
