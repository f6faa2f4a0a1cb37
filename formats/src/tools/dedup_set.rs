//! Telling which keys have come before, among more than fit in memory.
//!
//! A set takes keys until it is full. Later keys that it lacks are dealt into files by a hash, so that equal ones meet,
//! and each file is then sifted in the same way. However often one key comes, each round settles a set full of them.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io;

use bitlayout::{BitLayout, FixedLayout};
use foldhash::quality::RandomState;

use super::scratch::{PARTITION_BITS, ScratchSpace, SpillWriter};
use crate::adapters::PositionKey;
use crate::error::Error;

/// For each key that a set has room for, it takes the key, a byte more, and a seventh again. While it grows, it takes
/// that three times.
const GROWING_BYTES_PER_KEY: usize = 3 * ((size_of::<PositionKey>() + 1) * 8).div_ceil(7);

pub(super) struct DedupSet {
    memory: usize,
    seen: HashSet<PositionKey, RandomState>,
    partitioner: RandomState,
    /// There are none until the set is full, and each is made when it is needed.
    files: Vec<Option<SpillWriter>>,
}

impl DedupSet {
    pub(super) fn new(memory: usize) -> Self {
        Self { memory, seen: HashSet::default(), partitioner: RandomState::default(), files: Vec::new() }
    }

    /// Whether some key has been dealt into a file.
    pub(super) fn has_overflowed(&self) -> bool {
        !self.files.is_empty()
    }

    /// Brings the places of keys that are about to be added into the cache. In so short a loop, the misses overlap.
    pub(super) fn prefetch(&self, keys: &[PositionKey]) {
        std::hint::black_box(keys.iter().filter(|key| self.seen.contains(key)).count());
    }

    /// Returns whether the key is known to be a repeat. If it is dealt into a file, `find_spilled_repeats` will tell.
    #[inline]
    pub(super) fn add(&mut self, key: PositionKey, number: u64, space: &mut ScratchSpace) -> Result<bool, Error> {
        let is_full = self.seen.len() == self.seen.capacity();
        if !is_full || self.seen.capacity() * GROWING_BYTES_PER_KEY <= self.memory {
            self.seen.try_reserve(1).map_err(|cause| space.failure(cause))?;
            return Ok(!self.seen.insert(key));
        }
        if self.seen.contains(&key) {
            return Ok(true);
        }
        self.files.resize_with(1 << PARTITION_BITS, || None);
        let file = match &mut self.files[(self.partitioner.hash_one(key) >> (u64::BITS - PARTITION_BITS)) as usize] {
            Some(file) => file,
            none => none.insert(space.spill_file()?),
        };
        file.add(number, &key.to_bytes().map_err(|cause| space.failure(cause))?, space)?;
        Ok(false)
    }

    /// Gives `repeat` the number of each dealt key that is one, in no order.
    pub(super) fn find_spilled_repeats(
        self,
        space: &mut ScratchSpace,
        repeat: &mut impl FnMut(u64, &mut ScratchSpace) -> Result<(), Error>,
    ) -> Result<(), Error> {
        drop(self.seen);
        for file in self.files.into_iter().flatten() {
            let (mut set, mut file) = (Self::new(self.memory), file.rewind(space)?);
            while let Some((number, bytes)) = file.next(space)? {
                let key = PositionKey::peek(bytes).ok_or_else(|| space.failure(io::ErrorKind::InvalidData))?;
                if set.add(key, number, space)? {
                    repeat(number, space)?;
                }
            }
            drop(file);
            set.find_spilled_repeats(space, repeat)?;
        }
        Ok(())
    }
}
