//! An external distribution sort, for more records than fit in memory, by evenly distributed keys.
//!
//! Records that do not fit are partitioned into files by the leading bits of their keys, and each file is then sorted
//! in the same way. So the order does not depend on the memory.

use bitlayout::{BitLayout, FixedLayout};

use super::scratch::{PARTITION_BITS, SPILL_HEADER_BYTES, ScratchSpace, SpillHeader, SpillWriter};
use crate::error::Error;

/// A sorter for records whose keys agree in their first `known_bits`.
pub(super) struct ExternalSort {
    known_bits: u32,
    memory: usize,
    /// The records in memory, each after its `SpillHeader`.
    bytes: Vec<u8>,
    /// Each record's key, and where its header starts in `bytes`.
    order: Vec<(u64, usize)>,
    /// The partitions, which hold all the records once the memory has overflowed.
    files: Vec<SpillWriter>,
}

/// The record whose header is at the start of `bytes`.
fn record_at(bytes: &[u8]) -> &[u8] {
    let len = SpillHeader::peek(bytes).map_or(0, |header| header.len as usize);
    &bytes[SPILL_HEADER_BYTES..][..len]
}

impl ExternalSort {
    pub(super) fn new(known_bits: u32, memory: usize) -> Self {
        Self { known_bits, memory, bytes: Vec::new(), order: Vec::new(), files: Vec::new() }
    }

    pub(super) fn add(&mut self, key: u64, record: &[u8], space: &mut ScratchSpace) -> Result<(), Error> {
        if !self.files.is_empty() {
            return self.files[(key << self.known_bits >> (u64::BITS - PARTITION_BITS)) as usize]
                .add(key, record, space);
        }
        let header =
            SpillHeader { number: key, len: record.len() as u32 }.to_bytes().map_err(|cause| space.failure(cause))?;
        let reserved =
            self.bytes.try_reserve(SPILL_HEADER_BYTES + record.len()).and_then(|()| self.order.try_reserve(1));
        reserved.map_err(|cause| space.failure(cause))?;
        self.order.push((key, self.bytes.len()));
        self.bytes.extend(header);
        self.bytes.extend_from_slice(record);
        let can_divide = self.order.len() > 1 && self.known_bits + PARTITION_BITS <= u64::BITS;
        if self.bytes.len() + size_of_val(&self.order[..]) > self.memory && can_divide {
            self.files = (0..1 << PARTITION_BITS).map(|_| space.spill_file()).collect::<Result<_, _>>()?;
            let (bytes, order) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.order));
            order.into_iter().try_for_each(|(key, at)| self.add(key, record_at(&bytes[at..]), space))?;
        }
        Ok(())
    }

    /// Gives `take` each key and its record, in order.
    pub(super) fn drain(
        mut self,
        space: &mut ScratchSpace,
        take: &mut impl FnMut(u64, &[u8], &ScratchSpace) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.order.sort_unstable();
        self.order.iter().try_for_each(|&(key, at)| take(key, record_at(&self.bytes[at..]), space))?;
        for file in self.files {
            let (mut sorter, mut file) =
                (Self::new(self.known_bits + PARTITION_BITS, self.memory), file.rewind(space)?);
            while let Some((key, record)) = file.next(space)? {
                sorter.add(key, record, space)?;
            }
            drop(file);
            sorter.drain(space, take)?;
        }
        Ok(())
    }
}
