//! From any format to any that can hold the data.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use super::pipeline::{self, Piece};
use super::{Filter, Summary};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Encoded, Feature, Framing, Link, Needs, Note, Refusal, Row, Unit};
use crate::chess::{Outcome, Score};
use crate::error::{Error, ErrorKind, Fault};
use crate::io::{Chunk, Reader, Writer};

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
    /// The most records to write: games in a format of games, and else positions.
    pub limit: Option<u64>,
    /// The score of a position that has none.
    pub fill_score: Option<Score>,
    /// The result of a position that has none.
    pub fill_result: Option<Outcome>,
    /// For a filter's random skipping, and for the order of a shuffle.
    pub seed: u64,
    /// `None` for one on each core.
    pub threads: Option<NonZeroUsize>,
}

/// Checks every record.
pub fn validate(input: Reader<'_>, threads: Option<NonZeroUsize>) -> Result<Summary, Error> {
    let mut summary = Summary::default();
    summary.add_source(input.format());
    pipeline::run::<()>(
        input,
        threads,
        |_, _, _| Ok(()),
        |piece| {
            summary.read.add(&piece.read);
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(summary)
}

/// Writes the inputs one after another, and finishes the output.
///
/// Within one format, unless it has a record on each line, records are copied byte for byte if no filter or
/// fill changes them. Positions that come with their moves are joined into games for a format of games.
pub fn convert<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    mut output: Writer<'_>,
    options: &Options,
) -> Result<Summary, Error> {
    let summary = stream(inputs, output.format(), options, options.limit.is_none(), |plan, records| {
        if plan.keeps_blocks { output.put_verbatim(&records.bytes) } else { output.put(records) }
    })?;
    output.finish()?;
    Ok(summary)
}

/// Gives `sink` the inputs' records in the `target` format.
pub(super) fn stream<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    target: Format,
    options: &Options,
    may_keep_blocks: bool,
    mut sink: impl FnMut(&Plan<'_>, &Encoded) -> Result<(), Error>,
) -> Result<Summary, Error> {
    let mut summary = Summary { target: Some(target), ..Summary::default() };
    let mut room = options.limit.unwrap_or(u64::MAX);
    for (index, input) in inputs.into_iter().enumerate() {
        let mut input = input?;
        input.chunks.joins = target.spec().unit == Unit::Game && input.format().spec().has_played_positions();
        let plan = Plan::new(input.format(), target, options, index, may_keep_blocks)
            .map_err(|error| error.in_file(&input.place.name))?;
        summary.add_source(input.format());
        pipeline::run(
            input,
            options.threads,
            |chunk, batch, piece| plan.apply(chunk, batch, piece),
            |piece| {
                piece.output.ends.truncate(room.try_into().unwrap_or(usize::MAX));
                room -= piece.output.ends.len() as u64;
                summary.read.add(&piece.read);
                piece
                    .output
                    .ends
                    .iter()
                    .for_each(|&(_, positions)| summary.written.count_written(target, positions.into()));
                sink(&plan, &piece.output)?;
                Ok(if room == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            },
        )?;
        summary.reached_limit = room == 0;
        if summary.reached_limit {
            break;
        }
    }
    Ok(summary)
}

/// How one input becomes output.
pub(super) struct Plan<'a> {
    options: &'a Options,
    target: Format,
    /// The place of the input among the others, so that each gets other random numbers.
    input: usize,
    needs: Needs,
    copies: bool,
    /// Whether the headers of blocks are copied too, before the records' bytes.
    keeps_blocks: bool,
    /// Whether any row may need to be changed or left out.
    sifts: bool,
}

impl<'a> Plan<'a> {
    fn new(
        source: Format,
        target: Format,
        options: &'a Options,
        input: usize,
        may_keep_blocks: bool,
    ) -> Result<Self, Error> {
        let (from, to) = (source.spec(), target.spec());
        if to.needs_moves() && !from.holds(Feature::Moves) {
            let held = if to.unit == Unit::Game { "games" } else { "a move with each position" };
            return Err(Error::usage(format_args!(
                "{target} holds {held}, and {source} has no moves; write a format of positions, such as marlin"
            )));
        }
        let has_scores = from.holds(Feature::Scores) || options.fill_score.is_some();
        let has_results = from.holds(Feature::Results) || options.fill_result.is_some();
        let missing = match (has_scores, has_results) {
            (false, false) => Some("scores and results; give --fill-score and --fill-result"),
            (false, true) => Some("scores; give --fill-score"),
            (true, false) => Some("results; give --fill-result"),
            (true, true) => None,
        };
        if let Some(missing) = missing.filter(|_| to.needs == Needs::Labels) {
            return Err(Error::usage(format_args!("{source} has no labels, and {target} needs {missing}")));
        }
        options.filter.as_ref().map_or(Ok(()), |filter| filter.check_source(source, has_scores && has_results))?;

        let may_lack_labels = from.needs != Needs::Labels;
        let fills = may_lack_labels && (options.fill_score.is_some() || options.fill_result.is_some());
        let changes = fills || options.filter.is_some();
        let copies = source == target && !changes && !matches!(to.framing, Framing::Lines);
        Ok(Self {
            options,
            target,
            input,
            needs: if source == target { Needs::Nothing } else { to.needs },
            copies,
            keeps_blocks: copies && may_keep_blocks && to.framing.blocks().is_some(),
            sifts: changes || may_lack_labels,
        })
    }

    fn apply(&self, chunk: &Chunk, batch: &mut Batch, piece: &mut Piece<()>) -> Result<(), Refusal> {
        if self.copies {
            self.copy(chunk, batch, &mut piece.output);
            return Ok(());
        }
        if self.options.filter.as_ref().is_some_and(Filter::needs_move)
            && let Some(row) = batch.rows.iter().find(|row| row.lacks_move())
        {
            let reason = "the filter needs the move, and the position has none; use a filter file with filter_tactical and filter_castling false";
            return Err((row.source, Fault::new(ErrorKind::Usage, reason)));
        }
        if self.sifts || batch.empty_games > 0 {
            let start = chunk.offset + batch.spans.first().map_or(0, |span| span.start as u64);
            let mut judge =
                self.options.filter.as_ref().map(|filter| filter.judge([self.options.seed, self.input as u64, start]));
            batch.sift(|row| self.complete(row).or_else(|| judge.as_mut()?.reason_to_drop(&row.entry)));
        }
        self.target.driver().encode(batch, &mut piece.output)
    }

    fn copy(&self, chunk: &Chunk, batch: &Batch, output: &mut Encoded) {
        if self.keeps_blocks && chunk.records == batch.spans.len() as u64 {
            output.bytes.extend(&chunk.bytes[..batch.spans.first().map_or(chunk.at, |span| span.start)]);
        }
        for (span, record) in batch.spans.iter().zip(batch.records()) {
            let bytes = &chunk.bytes[span.clone()];
            output.bytes.extend_from_slice(bytes);
            output.bytes.extend_from_slice(self.target.spec().framing.separator(bytes));
            output.end_record(record.positions());
        }
    }

    /// Fills in what the row lacks, and says if the output still has no place for it.
    #[inline(always)]
    fn complete(&self, row: &mut Row) -> Option<Note> {
        let entry = &mut row.entry;
        entry.score = entry.score.or(self.options.fill_score);
        entry.result = entry.result.or(self.options.fill_result);
        let needs_labels = self.needs == Needs::Labels || self.needs == Needs::LabelsInGames && row.link != Link::Lone;
        if row.link == Link::Empty {
            let has_place = self.target.spec().holds(Feature::EmptyGames);
            let is_kept =
                has_place && self.options.filter.is_none() && (entry.result.is_some() || self.needs != Needs::Labels);
            return (!is_kept).then_some(Note::EmptyGame);
        }
        match (entry.result, entry.score) {
            (None, _) if needs_labels => Some(Note::NoResult),
            (_, None) if needs_labels => Some(Note::NoScore),
            _ => None,
        }
    }
}
