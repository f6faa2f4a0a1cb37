//! The `dedup` command, which keeps the first occurrence of each position.
//!
//! While the `DedupSet` fits in memory, records are written at once. After it overflows, a repeat may be found only at
//! the end, so records are deferred to a scratch file. The numbers of the late repeats are then sorted and merged with
//! that file, which keeps the input's order.

use super::dedup_set::DedupSet;
use super::external_sort::ExternalSort;
use super::plan::Purpose;
use super::scratch::{ScratchSpace, SpillReader, SpillWriter};
use super::{Options, Scratch, Summary};
use crate::adapters::codec::{Batch, EncodedRecords, RecordTally, SummaryNote};
use crate::error::Error;
use crate::io::{Reader, Writer};

/// Like [`convert`](super::convert()), but leaves out each position that has come before. With no output it only counts.
///
/// Positions are the same if they are as a [`hoover::PackedPosition`](crate::hoover::PackedPosition): clocks and labels
/// do not count. In a format of games, a gap splits the game. A limit applies before positions are left out.
///
/// ```
/// use formats::Reader;
/// use formats::tools::{self, Options, Scratch};
///
/// let input = Reader::new("a.pgn", &b"1. e4 e5 2. Nf3 * 1. e4 c5 2. Nf3 *"[..], None);
/// let summary = tools::dedup([input], None, &Options::default(), &Scratch::default())?;
/// assert_eq!(summary.dropped(), [("duplicate", 2)]);
/// # Ok::<(), formats::Error>(())
/// ```
pub fn dedup<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    output: Option<Writer<'_>>,
    options: &Options,
    scratch: &Scratch,
) -> Result<Summary, Error> {
    let (mut space, target) = (ScratchSpace::new(scratch, output.as_ref())?, output.as_ref().map(Writer::format));
    let mut out = DedupOutput {
        output,
        tally: RecordTally::default(),
        batch: Batch::default(),
        encoded: EncodedRecords::default(),
    };
    let (mut set, mut deferred) = (DedupSet::new(scratch.memory / 4 * 3), Deferred::default());
    let (mut positions, mut repeats, mut are_repeats) = (0, 0, Vec::new());
    let mut summary = super::convert::stream(inputs, target, options, Purpose::Dedup, |_, records, keys| {
        set.prefetch(keys);
        let mut keys = keys.iter();
        for (record, &(_, len)) in records.records().zip(&records.ends) {
            are_repeats.clear();
            for (number, &key) in (deferred.positions..).zip(keys.by_ref().take(len as usize)) {
                are_repeats.push(set.add(key, number, &mut space)?);
            }
            positions += u64::from(len);
            repeats += are_repeats.iter().filter(|&&is_repeat| is_repeat).count() as u64;
            if set.has_overflowed() && target.is_some() {
                deferred.add(record, &are_repeats, &mut space)?;
            } else {
                out.put(record, &are_repeats)?;
            }
        }
        Ok(())
    })?;

    // The leading bits of all the numbers are zeros, so partitioning by them would put everything in one file.
    let mut late = ExternalSort::new(deferred.positions.leading_zeros().min(u64::BITS - 1), scratch.memory / 4);
    set.find_spilled_repeats(&mut space, &mut |number, space| {
        repeats += 1;
        if target.is_some() { late.add(number, &[], space) } else { Ok(()) }
    })?;
    deferred.write_all(late, &mut out, &mut space)?;
    out.output.map_or(Ok(()), Writer::finish)?;

    summary.read.notes.count_many(SummaryNote::Duplicate, repeats);
    Ok(Summary { written: out.tally, distinct: target.is_none().then_some(positions - repeats), ..summary })
}

/// The output, and the buffers for decoding a game again to split it.
struct DedupOutput<'a> {
    output: Option<Writer<'a>>,
    tally: RecordTally,
    batch: Batch,
    encoded: EncodedRecords,
}

impl DedupOutput<'_> {
    /// Writes a record without those of its positions that are repeats.
    fn put(&mut self, record: &[u8], are_repeats: &[bool]) -> Result<(), Error> {
        let Some(output) = self.output.as_mut().filter(|_| !are_all_repeats(are_repeats)) else { return Ok(()) };
        let driver = output.format().driver();
        if !are_repeats.contains(&true) {
            self.tally.count_written(&driver.spec, are_repeats.len() as u32);
            return output.put_record(record);
        }
        driver.decode_one(record, &mut self.batch)?;
        let mut are_repeats = are_repeats.iter();
        self.batch.drop_rows(|_| (are_repeats.next() == Some(&true)).then_some(SummaryNote::Duplicate));
        self.encoded.clear();
        driver.encode(&self.batch, &mut self.encoded).map_err(|(_, fault)| output.failure(fault))?;
        self.encoded.ends.iter().for_each(|&(_, positions)| self.tally.count_written(&driver.spec, positions));
        output.put(&self.encoded)
    }
}

fn are_all_repeats(are_repeats: &[bool]) -> bool {
    !are_repeats.is_empty() && !are_repeats.contains(&false)
}

/// The records that came after the memory was full, with their positions numbered from 0.
#[derive(Default)]
struct Deferred {
    /// The scratch file. Before each record is a byte for each of its positions, which says if it is a known repeat.
    file: Option<SpillWriter>,
    positions: u64,
    entry: Vec<u8>,
}

impl Deferred {
    fn add(&mut self, record: &[u8], are_repeats: &[bool], space: &mut ScratchSpace) -> Result<(), Error> {
        if are_all_repeats(are_repeats) {
            return Ok(());
        }
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(space.spill_file()?),
        };
        self.entry.clear();
        self.entry.extend(are_repeats.iter().map(|&is_repeat| u8::from(is_repeat)));
        self.entry.extend_from_slice(record);
        self.positions += are_repeats.len() as u64;
        file.add(are_repeats.len() as u64, &self.entry, space)
    }

    /// Writes the deferred records, leaving out the known repeats and the positions whose numbers are in `late`.
    fn write_all(self, late: ExternalSort, out: &mut DedupOutput<'_>, space: &mut ScratchSpace) -> Result<(), Error> {
        let Some(file) = self.file else { return Ok(()) };
        let mut queue = DeferredQueue { file: file.rewind(space)?, record: None, are_repeats: Vec::new(), first: 0 };
        late.drain(space, &mut |number, _, space| {
            queue.write_before(number, out, space)?;
            queue.are_repeats[(number - queue.first) as usize] = true;
            Ok(())
        })?;
        queue.write_before(u64::MAX, out, space)
    }
}

/// Reads the deferred records back, holding the front one in memory.
struct DeferredQueue {
    file: SpillReader,
    record: Option<Vec<u8>>,
    are_repeats: Vec<bool>,
    /// The number of the front record's first position.
    first: u64,
}

impl DeferredQueue {
    /// Writes the records that lie wholly before the position of that `number`.
    fn write_before(&mut self, number: u64, out: &mut DedupOutput<'_>, space: &ScratchSpace) -> Result<(), Error> {
        while self.first + self.are_repeats.len() as u64 <= number {
            self.record.as_ref().map_or(Ok(()), |record| out.put(record, &self.are_repeats))?;
            self.first += self.are_repeats.len() as u64;
            let Some((positions, entry)) = self.file.next(space)? else { break };
            let (flags, bytes) = entry.split_at(positions as usize);
            self.are_repeats.clear();
            self.are_repeats.extend(flags.iter().map(|&flag| flag != 0));
            bytes.clone_into(self.record.get_or_insert_default());
        }
        Ok(())
    }
}
