//! The `shuffle` command. Each record gets a random key and the output is sorted by it, which gives a uniform order
//! even for more records than fit in memory.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::external_sort::ExternalSort;
use super::plan::Purpose;
use super::scratch::ScratchSpace;
use super::{Options, Scratch, Summary};
use crate::error::Error;
use crate::io::{Reader, Writer};

/// Like [`convert`](super::convert()), but writes the output's records in a uniformly random order.
/// A limit applies before the shuffle. The scratch space takes 12 bytes a record more than the output.
pub fn shuffle<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    mut output: Writer<'_>,
    options: &Options,
    scratch: &Scratch,
) -> Result<Summary, Error> {
    let mut space = ScratchSpace::new(scratch, Some(&output))?;
    let (mut sorter, mut rng) = (ExternalSort::new(0, scratch.memory), ChaCha8Rng::seed_from_u64(options.seed));
    let summary = super::convert::stream(inputs, Some(output.format()), options, Purpose::Shuffle, |_, records, _| {
        records.records().try_for_each(|record| sorter.add(rng.next_u64(), record, &mut space))
    })?;
    sorter.drain(&mut space, &mut |_, record, _| output.put_record(record))?;
    output.finish()?;
    Ok(summary)
}
