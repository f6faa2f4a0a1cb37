//! Finds the keys that have come before, among more than fit in memory.
//!
//! A hash set takes keys until it is full. Later keys that it lacks are spilled to files, partitioned by a hash so that
//! equal ones meet, and each file is then processed in the same way. Every round resolves a whole set of distinct keys,
//! however often one key repeats.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io;

use bitlayout::{BitLayout, FixedLayout};
use foldhash::quality::RandomState;

use super::scratch::{PARTITION_BITS, ScratchSpace, SpillWriter};
use crate::adapters::PositionKey;
use crate::error::Error;

/// The peak memory for each key of capacity. A hash set takes the key, a control byte, and a seventh more for its load
/// factor; while it doubles, it takes three times that.
const GROWING_BYTES_PER_KEY: usize = 3 * ((size_of::<PositionKey>() + 1) * 8).div_ceil(7);

pub(super) struct DedupSet {
    memory: usize,
    seen: HashSet<PositionKey, RandomState>,
    partitioner: RandomState,
    /// The partitions. The list is empty until the set is full, and each file is made when it is needed.
    files: Vec<Option<SpillWriter>>,
}

impl DedupSet {
    pub(super) fn new(memory: usize) -> Self {
        Self { memory, seen: HashSet::default(), partitioner: RandomState::default(), files: Vec::new() }
    }

    /// Whether some key has been spilled to a file.
    pub(super) fn has_overflowed(&self) -> bool {
        !self.files.is_empty()
    }

    /// Brings the slots of keys that are about to be added into the cache. In so short a loop, the misses overlap.
    pub(super) fn prefetch(&self, keys: &[PositionKey]) {
        std::hint::black_box(keys.iter().filter(|key| self.seen.contains(key)).count());
    }

    /// Adds a key, and returns whether it is known to be a repeat. For a key that is spilled, `find_spilled_repeats`
    /// decides.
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

    /// Gives `repeat` the number of each spilled key that is a repeat, in no particular order.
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
