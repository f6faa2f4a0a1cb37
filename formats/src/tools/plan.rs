//! Decides, once for each input file, how its records become output: copied, or scaled, filled, filtered and encoded.

use super::filter::ActiveFilter;
use super::pipeline::PartialResult;
use super::{Filter, Options};
use crate::adapters::codec::{
    Batch, EncodeFault, EncodedRecords, Feature, Framing, Link, Needs, Row, Spec, SummaryNote, Unit,
};
use crate::adapters::{Format, PositionKey};
use crate::chess::Score;
use crate::error::{Error, ErrorKind, RecordFault};
use crate::io::{Chunk, InputPart};
use crate::kernel::{Job, Kernel, dispatch};

/// What the records are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Convert,
    Shuffle,
    Dedup,
}

pub(super) struct ConversionPlan<'a> {
    options: &'a Options,
    target: Option<Format>,
    /// The index of the file among the inputs, so that each gets different random numbers.
    file: u64,
    needs_score: bool,
    needs_result: bool,
    /// Whether records are copied byte for byte, and not encoded again.
    pub(super) copies: bool,
    /// Whether the headers of blocks are copied too, before the records' bytes.
    pub(super) keeps_blocks: bool,
    /// Whether any row may need to be changed or left out.
    may_drop_rows: bool,
    /// Whether rows with the marker for no score must be left out. Few have it, so each batch is searched for one
    /// first.
    drops_markers: bool,
    /// Whether scores may pass between centipawns and win chances.
    may_saturate: bool,
    wants_keys: bool,
}

impl<'a> ConversionPlan<'a> {
    /// Makes the plan for `part`, and sets those of its read settings that depend on the output.
    pub(super) fn new(
        part: &mut InputPart<'_>,
        target: Option<Format>,
        options: &'a Options,
        purpose: Purpose,
        file: u64,
    ) -> Result<Self, Error> {
        check(part, target, options)?;
        let (source, from) = (part.format(), part.format().spec());
        let to = |is: fn(&Spec) -> bool| target.is_some_and(|target| is(target.spec()));
        let settings = &mut part.chunks.settings;
        settings.joins = to(|to| to.unit == Unit::Game) && from.has_played_positions();
        settings.keeps_empty_games = to(Spec::needs_moves) || options.filter.as_ref().is_some_and(Filter::needs_move);
        settings.drops_labels = to(|to| !to.holds(Feature::Scores));

        let (lacks_results, has_marker) = (from.needs != Needs::Labels, from.holds(Feature::NoScoreMarker));
        let lacks_scores = lacks_results || has_marker;
        let fills = lacks_scores && options.fill_score.is_some() || lacks_results && options.fill_result.is_some();
        let changes = fills || options.filter.is_some() || options.scale_scores.is_some();
        // Dedup reads its records again, and a copy of one would not say whose side its scores are from.
        let hides_side =
            settings.stated_side.is_some() || purpose == Purpose::Dedup && from.holds(Feature::InferredSide);
        let copies = Some(source) == target && !changes && !hides_side && !matches!(from.framing, Framing::Lines);
        let is_whole = purpose == Purpose::Convert && options.limit.is_none() && !settings.skips_bad;
        let needs_result = to(|to| to.needs == Needs::Labels);
        let needs_score = needs_result && !(has_marker && to(|to| to.holds(Feature::NoScoreMarker)));
        Ok(Self {
            options,
            target,
            file,
            needs_score,
            needs_result,
            copies,
            keeps_blocks: copies && is_whole && from.framing.blocks().is_some(),
            may_drop_rows: changes || lacks_results && needs_result,
            drops_markers: has_marker && needs_score,
            may_saturate: to(|to| to.holds(Feature::WinChances))
                || from.holds(Feature::WinChances) && to(|to| to.holds(Feature::Scores)),
            wants_keys: purpose == Purpose::Dedup,
        })
    }

    pub(super) fn apply(
        &self,
        chunk: &Chunk,
        batch: &mut Batch,
        partial: &mut PartialResult<Vec<PositionKey>>,
    ) -> Result<(), EncodeFault> {
        if !self.copies {
            self.change(chunk, batch)?;
        }
        let positions = batch.rows.iter().filter(|row| row.link != Link::Empty);
        if self.wants_keys {
            partial.extra.extend(positions.clone().map(|row| PositionKey::of(&row.entry.position)));
        }
        match self.target {
            Some(target) if self.copies => self.copy(target.spec().framing, chunk, batch, &mut partial.output),
            Some(target) => target.driver().encode(batch, &mut partial.output)?,
            None => positions.for_each(|_| partial.output.end_record(1)),
        }
        Ok(())
    }

    fn change(&self, chunk: &Chunk, batch: &mut Batch) -> Result<(), EncodeFault> {
        if self.options.filter.as_ref().is_some_and(Filter::needs_move)
            && let Some(row) = batch.rows.iter().find(|row| row.lacks_move())
        {
            let reason = "the filter needs the move, and the position has none; use a filter file with filter_tactical and filter_castling false";
            return Err((row.source, RecordFault::new(ErrorKind::Usage, reason)));
        }
        if let Some(factor) = self.options.scale_scores {
            scale(batch, factor);
        }
        let has_markers = self.drops_markers && batch.rows.iter().any(|row| row.entry.score.is_none());
        if self.may_drop_rows || has_markers || batch.empty_games > 0 {
            let start = chunk.offset + batch.spans.first().map_or(0, |span| span.start as u64);
            let active_filter =
                self.options.filter.as_ref().map(|filter| filter.active_filter([self.options.seed, self.file, start]));
            dispatch(FilterJob { plan: self, active_filter, batch });
        }
        if let Some(target) = self.target.filter(|_| self.may_saturate) {
            count_saturated(batch, target.spec().holds(Feature::WinChances));
        }
        Ok(())
    }

    fn copy(&self, framing: Framing, chunk: &Chunk, batch: &Batch, output: &mut EncodedRecords) {
        if self.keeps_blocks && chunk.records == batch.spans.len() as u64 {
            output.bytes.extend(&chunk.bytes[..batch.spans.first().map_or(chunk.at, |span| span.start)]);
        }
        for (span, record) in batch.spans.iter().zip(batch.records()) {
            let bytes = &chunk.bytes[span.clone()];
            output.bytes.extend_from_slice(bytes);
            output.bytes.extend_from_slice(framing.separator(bytes));
            output.end_record(record.positions());
        }
    }

    /// Fills in what the row lacks, and says if the output still has no place for it.
    #[inline(always)]
    fn complete(&self, row: &mut Row) -> Option<SummaryNote> {
        let entry = &mut row.entry;
        if entry.score.is_some() && entry.result.is_some() && row.link != Link::Empty {
            return None;
        }
        entry.score = entry.score.or(self.options.fill_score);
        entry.result = entry.result.or(self.options.fill_result);
        if row.link == Link::Empty {
            let has_place = self.target.is_some_and(|target| target.spec().holds(Feature::EmptyGames));
            let is_kept = has_place && self.options.filter.is_none() && (entry.result.is_some() || !self.needs_result);
            return (!is_kept).then_some(SummaryNote::EmptyGame);
        }
        match (entry.result, entry.score) {
            (None, _) if self.needs_result => Some(SummaryNote::NoResult),
            (_, None) if self.needs_score => Some(SummaryNote::NoScore),
            _ => None,
        }
    }
}

/// Completes the rows of a batch, and leaves out those that the output or the filter refuses.
struct FilterJob<'a> {
    plan: &'a ConversionPlan<'a>,
    active_filter: Option<ActiveFilter<'a>>,
    batch: &'a mut Batch,
}

impl Job for FilterJob<'_> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) {
        let Self { plan, mut active_filter, batch } = self;
        batch.drop_rows(
            #[inline(always)]
            |row| match (plan.complete(row), &mut active_filter) {
                (None, Some(active_filter)) => active_filter.reason_to_drop(kernel, &row.entry),
                (reason, _) => reason,
            },
        );
    }
}

/// Refuses a file that lacks what the output or the filter needs.
fn check(part: &mut InputPart<'_>, target: Option<Format>, options: &Options) -> Result<(), Error> {
    let (source, from) = (part.format(), part.format().spec());
    if let Some(target) = target.filter(|target| target.spec().needs_moves() && !from.holds(Feature::Moves)) {
        let held = if target.spec().unit == Unit::Game { "games" } else { "a move with each position" };
        return Err(Error::usage(format_args!(
            "{target} holds {held}, and {source} has no moves; write a format of positions, such as marlin"
        )));
    }
    let labelled = target.filter(|target| target.spec().needs == Needs::Labels);
    let mut has_scores = from.holds(Feature::Scores) || options.fill_score.is_some();
    let mut has_results = from.holds(Feature::Results) || options.fill_result.is_some();
    if from.holds(Feature::UnwrittenLabels)
        && !(has_scores && has_results)
        && (labelled.is_some() || options.filter.is_some())
    {
        let seen = part.survey().tally;
        (has_scores, has_results) = (has_scores || seen.has_scores, has_results || seen.has_results);
    }
    let missing = match (has_scores, has_results) {
        (false, false) => Some(("labels", "--fill-score and --fill-result")),
        (false, true) => Some(("scores", "--fill-score")),
        (true, false) => Some(("results", "--fill-result")),
        (true, true) => None,
    };
    if let Some(((labels, fills), target)) = missing.zip(labelled) {
        return Err(Error::usage(format_args!("this {source} has no {labels}, and {target} needs them; give {fills}")));
    }
    options.filter.as_ref().map_or(Ok(()), |filter| filter.check_source(source, has_scores && has_results))
}

fn scale(batch: &mut Batch, factor: f64) {
    const MAX_NON_MATE: f64 = (Score::MIN_MATE - 1) as f64;
    for score in batch.rows.iter_mut().filter_map(|row| row.entry.score.as_mut()) {
        let centipawns = f64::from(score.centipawns());
        if centipawns.abs() <= MAX_NON_MATE {
            let scaled = (centipawns * factor).round();
            if scaled.abs() > MAX_NON_MATE {
                batch.notes.count(SummaryNote::ScaledToMate);
            }
            *score = Score::Centipawns(scaled.clamp(-MAX_NON_MATE, MAX_NON_MATE) as i16);
        }
    }
}

fn count_saturated(batch: &mut Batch, become_chances: bool) {
    for score in batch.rows.iter().filter_map(|row| row.entry.score) {
        if become_chances && score.saturates_a_chance() {
            batch.notes.count(SummaryNote::SaturatedChance);
        } else if !become_chances && matches!(score, Score::WinChance(0 | u16::MAX)) {
            batch.notes.count(SummaryNote::CertainChance);
        }
    }
}
