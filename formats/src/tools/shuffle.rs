//! A uniform order for more records than fit in memory.
//!
//! Each record gets a random key, and the output is sorted by it. What does not fit is dealt into
//! files by the key's leading bits, and each file is then sorted in the same way. So the order
//! depends on the seed, and not on the memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use bitlayout::{BitLayout, FixedLayout};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{Options, Summary};
use crate::adapters::codec::binary;
use crate::error::Error;
use crate::io::{Reader, Temporary, Writer};

/// A pile that overflows is dealt into 64 files, so three levels stay within 256 open files.
const DEAL_BITS: u32 = 6;

/// The room that a shuffle may use.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scratch {
    /// The most bytes of records to hold at once: 1 GiB unless changed.
    pub memory: usize,
    /// Where to make a directory for the rest, which takes 12 bytes a record more than the output.
    /// Unless changed it is beside the output, or for a stream the system's temporary directory.
    pub directory: Option<PathBuf>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self { memory: 1 << 30, directory: None }
    }
}

/// Like [`convert`](super::convert), but writes the output's records in a uniformly random order.
/// A limit applies before the shuffle.
pub fn shuffle<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    mut output: Writer<'_>,
    options: &Options,
    scratch: &Scratch,
) -> Result<Summary, Error> {
    let parent =
        scratch.directory.clone().or(output.parent().map(Path::to_path_buf)).unwrap_or_else(std::env::temp_dir);
    let mut room = Room { memory: scratch.memory, parent, directory: None };
    if scratch.directory.is_some() {
        // A bad directory should show now, and not when the memory is full.
        room.file().map_err(|cause| room.failure(cause))?;
    }
    let (mut pile, mut rng) = (Pile::new(0), ChaCha8Rng::seed_from_u64(options.seed));
    let summary = super::convert::stream(inputs, output.format(), options, false, |_, records| {
        let added = records.records().try_for_each(|record| pile.add(rng.next_u64(), record, &mut room));
        added.map_err(|cause| room.failure(cause))
    })?;
    pile.drain(&mut room, &mut output)?;
    output.finish()?;
    Ok(summary)
}

struct Room {
    memory: usize,
    parent: PathBuf,
    /// Made when it is first needed.
    directory: Option<Temporary>,
}

impl Room {
    /// A file with no name, which vanishes however the process ends.
    fn file(&mut self) -> io::Result<BufWriter<File>> {
        let directory = match &self.directory {
            Some(directory) => directory,
            None => self.directory.insert(Temporary::directory(&self.parent)?),
        };
        Ok(BufWriter::with_capacity(BUFFER_BYTES, tempfile::tempfile_in(directory.path())?))
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::io(format_args!("scratch space in {}", self.parent.display()), cause)
    }
}

const BUFFER_BYTES: usize = 64 << 10;

/// What goes before each record in a pile.
#[derive(BitLayout)]
#[layout(bytes = 12, order = lsb)]
struct Ticket {
    key: u64,
    len: u32,
}

const TICKET_BYTES: usize = binary::size_of::<Ticket>();

/// Records whose keys agree in their first `known_bits`.
struct Pile {
    known_bits: u32,
    /// Each record after its ticket.
    bytes: Vec<u8>,
    /// Each record's key, and where its ticket starts.
    order: Vec<(u64, usize)>,
    /// Where the records are instead, once they have not fitted.
    files: Vec<BufWriter<File>>,
}

/// The record whose ticket starts `bytes`.
fn record_at(bytes: &[u8]) -> &[u8] {
    let len = Ticket::peek(bytes).map_or(0, |ticket| ticket.len as usize);
    &bytes[TICKET_BYTES..][..len]
}

impl Pile {
    fn new(known_bits: u32) -> Self {
        Self { known_bits, bytes: Vec::new(), order: Vec::new(), files: Vec::new() }
    }

    fn add(&mut self, key: u64, record: &[u8], room: &mut Room) -> io::Result<()> {
        let ticket = Ticket { key, len: record.len() as u32 }.to_bytes()?;
        if !self.files.is_empty() {
            let file = &mut self.files[(key << self.known_bits >> (u64::BITS - DEAL_BITS)) as usize];
            file.write_all(&ticket)?;
            return file.write_all(record);
        }
        self.bytes.try_reserve(TICKET_BYTES + record.len())?;
        self.order.try_reserve(1)?;
        self.order.push((key, self.bytes.len()));
        self.bytes.extend(ticket);
        self.bytes.extend_from_slice(record);
        let can_divide = self.order.len() > 1 && self.known_bits + DEAL_BITS <= u64::BITS;
        if self.bytes.len() + size_of_val(&self.order[..]) > room.memory && can_divide {
            self.files = (0..1 << DEAL_BITS).map(|_| room.file()).collect::<io::Result<_>>()?;
            let (bytes, order) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.order));
            order.into_iter().try_for_each(|(key, at)| self.add(key, record_at(&bytes[at..]), room))?;
        }
        Ok(())
    }

    fn drain(mut self, room: &mut Room, output: &mut Writer<'_>) -> Result<(), Error> {
        self.order.sort_unstable();
        self.order.iter().try_for_each(|&(_, at)| output.put_record(record_at(&self.bytes[at..])))?;
        let files: io::Result<Vec<_>> = self.files.into_iter().map(|file| Ok(file.into_inner()?)).collect();
        for file in files.map_err(|cause| room.failure(cause))? {
            let pile = Self::load(file, self.known_bits + DEAL_BITS, room).map_err(|cause| room.failure(cause))?;
            pile.drain(room, output)?;
        }
        Ok(())
    }

    fn load(mut file: File, known_bits: u32, room: &mut Room) -> io::Result<Self> {
        file.rewind()?;
        let (mut pile, mut file) = (Self::new(known_bits), BufReader::with_capacity(BUFFER_BYTES, file));
        let (mut ticket, mut record) = ([0; TICKET_BYTES], Vec::new());
        while !file.fill_buf()?.is_empty() {
            file.read_exact(&mut ticket)?;
            let Ticket { key, len } = Ticket::from_bytes(&ticket)?;
            record.resize(len as usize, 0);
            file.read_exact(&mut record)?;
            pile.add(key, &record, room)?;
        }
        Ok(pile)
    }
}
