//! Sorting more records than fit in memory, by keys that are spread evenly.
//!
//! What does not fit is dealt into files by the key's leading bits, and each file is then sorted in the same way. So the
//! order does not depend on the memory.

use bitlayout::{BitLayout, FixedLayout};

use super::scratch::{DEAL_BITS, Room, Spool, TICKET_BYTES, Ticket};
use crate::error::Error;

/// Records whose keys agree in their first `known_bits`.
pub(super) struct Pile {
    known_bits: u32,
    memory: usize,
    /// Each record after its ticket.
    bytes: Vec<u8>,
    /// Each record's key, and where its ticket starts.
    order: Vec<(u64, usize)>,
    /// Where the records are instead, once they have not fitted.
    files: Vec<Spool>,
}

/// The record whose ticket starts `bytes`.
fn record_at(bytes: &[u8]) -> &[u8] {
    let len = Ticket::peek(bytes).map_or(0, |ticket| ticket.len as usize);
    &bytes[TICKET_BYTES..][..len]
}

impl Pile {
    pub(super) fn new(known_bits: u32, memory: usize) -> Self {
        Self { known_bits, memory, bytes: Vec::new(), order: Vec::new(), files: Vec::new() }
    }

    pub(super) fn add(&mut self, key: u64, record: &[u8], room: &mut Room) -> Result<(), Error> {
        if !self.files.is_empty() {
            return self.files[(key << self.known_bits >> (u64::BITS - DEAL_BITS)) as usize].add(key, record, room);
        }
        let ticket =
            Ticket { number: key, len: record.len() as u32 }.to_bytes().map_err(|cause| room.failure(cause))?;
        let reserved = self.bytes.try_reserve(TICKET_BYTES + record.len()).and_then(|()| self.order.try_reserve(1));
        reserved.map_err(|cause| room.failure(cause))?;
        self.order.push((key, self.bytes.len()));
        self.bytes.extend(ticket);
        self.bytes.extend_from_slice(record);
        let can_divide = self.order.len() > 1 && self.known_bits + DEAL_BITS <= u64::BITS;
        if self.bytes.len() + size_of_val(&self.order[..]) > self.memory && can_divide {
            self.files = (0..1 << DEAL_BITS).map(|_| room.spool()).collect::<Result<_, _>>()?;
            let (bytes, order) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.order));
            order.into_iter().try_for_each(|(key, at)| self.add(key, record_at(&bytes[at..]), room))?;
        }
        Ok(())
    }

    /// Gives `take` each key and its record, in order.
    pub(super) fn drain(
        mut self,
        room: &mut Room,
        take: &mut impl FnMut(u64, &[u8], &Room) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.order.sort_unstable();
        self.order.iter().try_for_each(|&(key, at)| take(key, record_at(&self.bytes[at..]), room))?;
        for file in self.files {
            let (mut pile, mut file) = (Self::new(self.known_bits + DEAL_BITS, self.memory), file.rewind(room)?);
            while let Some((key, record)) = file.next(room)? {
                pile.add(key, record, room)?;
            }
            drop(file);
            pile.drain(room, take)?;
        }
        Ok(())
    }
}
