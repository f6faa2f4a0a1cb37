//! Decodes and processes the chunks of a file on several threads, and delivers the results in the file's order.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::mpsc::sync_channel;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::adapters::Format;
use crate::adapters::codec::{Batch, EncodeFault, EncodedRecords, RecordTally};
use crate::error::Error;
use crate::io::{Chunk, ChunkEnd, Findings, Incidents, InputPart};

/// A partial result is handed on once it has this many bytes of output.
const PARTIAL_BYTES: usize = 256 << 10;

/// The memory for all threads, counted in partial results. What their chunks leave is for results that wait to be
/// consumed.
const BUDGET_PARTIALS: usize = 120;

/// The share of `BUDGET_PARTIALS` that a thread's own chunk takes, if it is a block of a mebibyte.
const PARTIALS_PER_THREAD: usize = 4;

/// More threads would cost memory and gain nothing, as only one reads at a time and one writes.
const MAX_THREADS: usize = 24;

/// The output and the counts from some consecutive batches of one chunk.
#[derive(Default)]
pub(super) struct PartialResult<T> {
    pub(super) read: RecordTally,
    pub(super) output: EncodedRecords,
    pub(super) extra: T,
    findings: Findings,
    /// How the chunk ended; set only in its last partial result.
    end: Option<ChunkEnd>,
}

impl<T: Default> PartialResult<T> {
    fn clear(&mut self) {
        self.output.clear();
        (self.read, self.extra, self.end) = Default::default();
    }
}

/// Gives each batch of `part` to `work`, on any thread, and each partial result to `consume`, in order.
pub(super) fn run<T: Default + Send>(
    part: InputPart<'_>,
    incidents: &mut Incidents,
    threads: Option<NonZeroUsize>,
    work: impl Fn(&Chunk, &mut Batch, &mut PartialResult<T>) -> Result<(), EncodeFault> + Sync,
    mut consume: impl FnMut(&mut PartialResult<T>) -> Result<ControlFlow<()>, Error>,
) -> Result<(), Error> {
    let InputPart { mut chunks, mut progress, .. } = part;
    let format = progress.format;
    // `deliver` breaks with the result of the whole run.
    let mut deliver = |partial: &mut PartialResult<T>| {
        progress.notice(std::mem::take(&mut partial.findings), incidents);
        let flow = match consume(partial) {
            Ok(ControlFlow::Continue(())) => partial.end.take().and_then(|end| progress.advance(end).err()).map(Err),
            stopped => Some(stopped.map(drop)),
        };
        partial.clear();
        flow.map_or(ControlFlow::Continue(()), ControlFlow::Break)
    };

    // The calling thread takes the first chunk, so a small file starts no others.
    let threads =
        threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(MAX_THREADS);
    let mut worker = Worker::new(format, &work);
    while chunks.next(&mut worker.chunk) {
        if let ControlFlow::Break(result) = worker.process(&mut deliver) {
            return result;
        }
        if threads > 1 {
            break;
        }
    }
    if chunks.is_over {
        return Ok(());
    }
    drop(worker);

    // Each chunk has a channel for its partial results, and those channels queue in the order of the file. Small chunks
    // run further ahead, so that no thread waits for this one to be scheduled.
    let ahead = if format.spec().framing.blocks().is_some() { threads } else { 3 * threads };
    let (queue_in, queue) = sync_channel(ahead);
    let partials_per_chunk = ((BUDGET_PARTIALS - PARTIALS_PER_THREAD * threads) / (ahead + 1)).max(1);
    let (chunks, spare) = (Mutex::new(chunks), Mutex::new(Vec::<PartialResult<T>>::new()));
    thread::scope(|scope| {
        for _ in 0..threads {
            let (chunks, spare, queue_in, mut worker) = (&chunks, &spare, queue_in.clone(), Worker::new(format, &work));
            let take_chunks = move || loop {
                let (partials_in, partials) = sync_channel(partials_per_chunk);
                let mut chunks = lock(chunks);
                if !chunks.next(&mut worker.chunk) || queue_in.send(partials).is_err() {
                    return;
                }
                drop(chunks);
                let hand_on = |partial: &mut PartialResult<T>| {
                    let full = std::mem::replace(partial, lock(spare).pop().unwrap_or_default());
                    partials_in.send(full).map_or(ControlFlow::Break(()), ControlFlow::Continue)
                };
                if worker.process(hand_on).is_break() {
                    return;
                }
            };
            thread::Builder::new().spawn_scoped(scope, take_chunks)?;
        }
        drop(queue_in);
        for mut partial in queue.into_iter().flatten() {
            if let ControlFlow::Break(result) = deliver(&mut partial) {
                return result;
            }
            lock(&spare).push(partial);
        }
        Ok(())
    })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Worker<'a, T, W> {
    format: Format,
    work: &'a W,
    chunk: Chunk,
    batch: Batch,
    partial: PartialResult<T>,
}

impl<'a, T: Default, W: Fn(&Chunk, &mut Batch, &mut PartialResult<T>) -> Result<(), EncodeFault>> Worker<'a, T, W> {
    fn new(format: Format, work: &'a W) -> Self {
        Self { format, work, chunk: Chunk::default(), batch: Batch::default(), partial: PartialResult::default() }
    }

    /// Processes the whole chunk. `hand_on` must leave the partial result empty.
    fn process<B>(&mut self, mut hand_on: impl FnMut(&mut PartialResult<T>) -> ControlFlow<B>) -> ControlFlow<B> {
        let Self { format, work, chunk, batch, partial } = self;
        loop {
            let mut has_more = chunk.decode(*format, batch);
            partial.read.count_records(batch, format.spec());
            if let Err((source, fault)) = work(chunk, batch, partial) {
                chunk.refuse(batch, source.into(), fault);
                has_more = false;
            }
            partial.read.notes.add(&batch.notes);
            if !has_more || partial.output.bytes.len() >= PARTIAL_BYTES {
                partial.findings = std::mem::take(&mut chunk.findings);
            }
            if !has_more {
                partial.end = Some(chunk.end(*format));
                return hand_on(partial);
            }
            if partial.output.bytes.len() >= PARTIAL_BYTES {
                hand_on(partial)?;
            }
        }
    }
}
