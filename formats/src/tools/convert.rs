//! The `convert` and `validate` commands, and the streaming conversion that `shuffle` and `dedup` build on.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use super::pipeline;
use super::plan::{ConversionPlan, Purpose};
use super::{Filter, Summary};
use crate::adapters::codec::{EncodedRecords, Feature};
use crate::adapters::{Format, PositionKey};
use crate::chess::{Outcome, Score};
use crate::error::Error;
use crate::io::{Reader, Writer};

/// What to keep of the input, and how to go about it.
///
/// ```
/// use formats::tools::{Filter, Options};
///
/// let mut options = Options::default();
/// options.filter = Some(Filter::default());
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which positions to leave out. In a format of games, a gap splits the game.
    pub filter: Option<Filter>,
    /// The maximum number of records to write: games in a format of games, and else positions.
    pub limit: Option<u64>,
    /// The score of a position that has none.
    pub fill_score: Option<Score>,
    /// The result of a position that has none.
    pub fill_result: Option<Outcome>,
    /// A factor above 0 for the input's scores, before any fill or filter. A mate, which is 31,339 centipawns or more,
    /// stays as it is, and no other score becomes one.
    pub scale_scores: Option<f64>,
    /// The seed for a filter's random skipping, and for the order of a shuffle.
    pub seed: u64,
    /// The number of threads, or `None` for one on each core.
    pub threads: Option<NonZeroUsize>,
}

/// Checks every record.
pub fn validate(mut input: Reader<'_>, threads: Option<NonZeroUsize>) -> Result<Summary, Error> {
    let mut summary = Summary::default();
    while let Some(part) = input.next_part(&mut summary.incidents)? {
        summary.add_source(part.format());
        pipeline::run::<()>(
            part,
            &mut summary.incidents,
            threads,
            |_, _, _| Ok(()),
            |partial| {
                summary.read.add(&partial.read);
                Ok(ControlFlow::Continue(()))
            },
        )?;
    }
    Ok(summary)
}

/// Writes the inputs one after another, and finishes the output.
///
/// Within one format, unless it has a record on each line, records are copied byte for byte if no option
/// changes them. Positions that come with their moves are joined into games for a format of games.
pub fn convert<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    mut output: Writer<'_>,
    options: &Options,
) -> Result<Summary, Error> {
    let summary = stream(inputs, Some(output.format()), options, Purpose::Convert, |plan, records, _| {
        if plan.keeps_blocks { output.put_verbatim(&records.bytes) } else { output.put(records) }
    })?;
    output.finish()?;
    Ok(summary)
}

/// Gives `sink` the inputs' records in the `target` format, and for `Purpose::Dedup` the key of each of their positions.
/// With no target, each position is a record of no bytes.
pub(super) fn stream<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    target: Option<Format>,
    options: &Options,
    purpose: Purpose,
    mut sink: impl FnMut(&ConversionPlan<'_>, &EncodedRecords, &[PositionKey]) -> Result<(), Error>,
) -> Result<Summary, Error> {
    if let Some(factor) = options.scale_scores.filter(|factor| !(factor.is_finite() && *factor > 0.0)) {
        return Err(Error::usage(format_args!("scores cannot be scaled by {factor}; the factor must be above 0")));
    }
    let mut summary = Summary { target, fills_scores: options.fill_score.is_some(), ..Summary::default() };
    let (mut remaining, mut files) = (options.limit.unwrap_or(u64::MAX), 0);
    for input in inputs {
        let mut input = input?;
        while let Some(mut part) = input.next_part(&mut summary.incidents)? {
            let plan = ConversionPlan::new(&mut part, target, options, purpose, files)
                .map_err(|error| error.in_file(&part.progress.name))?;
            summary.add_source(part.format());
            summary.loses_remarks |= !plan.copies && part.format().spec().holds(Feature::Remarks);
            pipeline::run(
                part,
                &mut summary.incidents,
                options.threads,
                |chunk, batch, partial| plan.apply(chunk, batch, partial),
                |partial| {
                    partial.output.ends.truncate(remaining.try_into().unwrap_or(usize::MAX));
                    remaining -= partial.output.ends.len() as u64;
                    summary.read.add(&partial.read);
                    if let Some(spec) = target.map(Format::spec) {
                        partial
                            .output
                            .ends
                            .iter()
                            .for_each(|&(_, positions)| summary.written.count_written(spec, positions));
                    }
                    sink(&plan, &partial.output, &partial.extra)?;
                    Ok(if remaining == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
                },
            )?;
            if remaining == 0 {
                return Ok(Summary { reached_limit: true, ..summary });
            }
            files += 1;
        }
    }
    Ok(summary)
}
