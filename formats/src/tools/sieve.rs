//! Telling which keys have come before, among more than fit in memory.
//!
//! A set takes keys until it is full. Later keys that it lacks are dealt into files by a hash, so that equal ones meet,
//! and each file is then sifted in the same way. However often one key comes, each round settles a set full of them.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io;

use bitlayout::{BitLayout, FixedLayout};
use foldhash::quality::RandomState;

use super::scratch::{DEAL_BITS, Room, Spool};
use crate::adapters::Key;
use crate::error::Error;

/// For each key that a set has room for, it takes the key, a byte more, and a seventh again. While it grows, it takes
/// that three times.
const GROWING_BYTES_PER_KEY: usize = 3 * ((size_of::<Key>() + 1) * 8).div_ceil(7);

pub(super) struct Sieve {
    memory: usize,
    seen: HashSet<Key, RandomState>,
    dealer: RandomState,
    /// There are none until the set is full, and each is made when it is needed.
    files: Vec<Option<Spool>>,
}

impl Sieve {
    pub(super) fn new(memory: usize) -> Self {
        Self { memory, seen: HashSet::default(), dealer: RandomState::default(), files: Vec::new() }
    }

    /// Whether some key has been dealt into a file.
    pub(super) fn has_overflowed(&self) -> bool {
        !self.files.is_empty()
    }

    /// Brings the places of keys that are about to be added into the cache. In so short a loop, the misses overlap.
    pub(super) fn warm(&self, keys: &[Key]) {
        std::hint::black_box(keys.iter().filter(|key| self.seen.contains(key)).count());
    }

    /// Returns whether the key is known to be a repeat. If it is dealt into a file, `settle` will tell.
    #[inline]
    pub(super) fn add(&mut self, key: Key, number: u64, room: &mut Room) -> Result<bool, Error> {
        let is_full = self.seen.len() == self.seen.capacity();
        if !is_full || self.seen.capacity() * GROWING_BYTES_PER_KEY <= self.memory {
            self.seen.try_reserve(1).map_err(|cause| room.failure(cause))?;
            return Ok(!self.seen.insert(key));
        }
        if self.seen.contains(&key) {
            return Ok(true);
        }
        self.files.resize_with(1 << DEAL_BITS, || None);
        let file = match &mut self.files[(self.dealer.hash_one(key) >> (u64::BITS - DEAL_BITS)) as usize] {
            Some(file) => file,
            none => none.insert(room.spool()?),
        };
        file.add(number, &key.to_bytes().map_err(|cause| room.failure(cause))?, room)?;
        Ok(false)
    }

    /// Gives `repeat` the number of each dealt key that is one, in no order.
    pub(super) fn settle(
        self,
        room: &mut Room,
        repeat: &mut impl FnMut(u64, &mut Room) -> Result<(), Error>,
    ) -> Result<(), Error> {
        drop(self.seen);
        for file in self.files.into_iter().flatten() {
            let (mut sieve, mut file) = (Self::new(self.memory), file.rewind(room)?);
            while let Some((number, bytes)) = file.next(room)? {
                let key = Key::peek(bytes).ok_or_else(|| room.failure(io::ErrorKind::InvalidData))?;
                if sieve.add(key, number, room)? {
                    repeat(number, room)?;
                }
            }
            drop(file);
            sieve.settle(room, repeat)?;
        }
        Ok(())
    }
}
