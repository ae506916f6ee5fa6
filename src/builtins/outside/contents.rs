//! The bytes of a file. A write copies only the pages that it touches.

use std::rc::Rc;

use super::SharedMap;
use crate::interrupt;
use crate::memory::{self, OutOfMemory};
use crate::term::{Bits, Footprint};

const PAGE: u64 = 4096;

#[derive(Clone)]
pub struct Contents {
    /// What is left of the file on the disk.
    original: Bits,
    /// By their numbers. One that is short, like a gap, goes on with zeros.
    pages: SharedMap<u64, Rc<Vec<u8>>>,
    size: u64,
}

impl Contents {
    pub(super) fn of(original: Bits) -> Self {
        Self {
            size: original.len() as u64 / 8,
            pages: SharedMap::new(),
            original,
        }
    }

    pub(super) fn empty() -> Self {
        Self::of(Bits::from_bytes(Vec::new()))
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    fn original_part(&self, start: u64, end: u64) -> Bits {
        let [start, end] = [start, end].map(|it| it.min(self.original.len() as u64 / 8) as usize);
        self.original.slice_bytes(start..end)
    }

    /// Fewer than `count` at the end of the file.
    pub fn read(&self, start: u64, count: u64) -> Result<Bits, OutOfMemory> {
        let end = start.saturating_add(count).min(self.size).max(start);
        let (original, count) = (self.original_part(start, end), (end - start) as usize);
        let mut pages = self
            .pages
            .range(start / PAGE..end.div_ceil(PAGE))
            .peekable();
        if count == 0 || (pages.peek().is_none() && original.len() / 8 == count) {
            return Ok(original);
        }
        memory::reserve(count)?;
        let mut bytes = original.whole_bytes().to_vec();
        bytes.resize(count, 0);
        for (number, page) in pages {
            interrupt::poll();
            let first = number * PAGE;
            let (from, to) = (first.max(start), (first + page.len() as u64).min(end));
            if from < to {
                bytes[(from - start) as usize..(to - start) as usize]
                    .copy_from_slice(&page[(from - first) as usize..(to - first) as usize]);
            }
        }
        Ok(Bits::from_bytes(bytes))
    }

    pub(super) fn write(&mut self, mut at: u64, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            interrupt::poll();
            let (number, offset) = (at / PAGE, (at % PAGE) as usize);
            let (part, rest) = bytes.split_at(bytes.len().min(PAGE as usize - offset));
            let original = self.original_part(number * PAGE, (number + 1) * PAGE);
            let copy = || Rc::new(original.whole_bytes().to_vec());
            let page = Rc::make_mut(self.pages.entry(number).or_insert_with(copy));
            page.resize(page.len().max(offset + part.len()), 0);
            page[offset..][..part.len()].copy_from_slice(part);
            (at, bytes) = (at + part.len() as u64, rest);
            self.size = self.size.max(at);
        }
    }

    pub(super) fn resize(&mut self, size: u64) {
        self.original = self.original_part(0, size);
        while let Some(&(last, _)) = (self.pages.get_max()).filter(|it| it.0 * PAGE >= size) {
            self.pages.remove(&last);
        }
        if let Some(page) = self.pages.get_mut(&(size / PAGE)) {
            Rc::make_mut(page).truncate((size % PAGE) as usize);
        }
        self.size = size;
    }

    pub(super) fn add_to(&self, footprint: &mut Footprint) {
        for page in self.pages.values() {
            // The tree hides whether another snapshot shares it.
            if footprint.is_new(&page.clone()) {
                footprint.add_bytes(page.capacity());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_behaves_as_a_vector_does_and_leaves_its_snapshots_alone() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut plain = Vec::from_iter((0..10_000).map(|_| random.u8(..)));
        let mut contents = Contents::of(Bits::from_bytes(plain.clone()));
        for _ in 0..300 {
            let (snapshot, before) = (contents.clone(), plain.clone());
            let (at, count) = (random.usize(..20_000), random.usize(1..6000));
            if random.u8(..4) == 0 {
                contents.resize(at as u64);
                plain.resize(at, 0);
            } else {
                let bytes = vec![random.u8(1..); count];
                contents.write(at as u64, &bytes);
                plain.resize(plain.len().max(at + count), 0);
                plain[at..at + count].copy_from_slice(&bytes);
            }
            for (contents, plain) in [(&contents, &plain), (&snapshot, &before)] {
                let at = random.usize(..20_000);
                let read = contents.read(at as u64, count as u64).unwrap();
                let expected = &plain[at.min(plain.len())..(at + count).min(plain.len())];
                assert_eq!(&read.whole_bytes()[..], expected);
            }
        }
    }
}
