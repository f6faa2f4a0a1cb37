//! How one file becomes output.

use super::filter::Judge;
use super::pipeline::Piece;
use super::{Filter, Options};
use crate::adapters::codec::{Batch, Encoded, Feature, Framing, Link, Needs, Note, Refusal, Row, Spec, Unit};
use crate::adapters::{Format, Key};
use crate::chess::Score;
use crate::error::{Error, ErrorKind, Fault};
use crate::io::{Chunk, Part};
use crate::kernel::{Job, Kernel, dispatch};

/// What the records are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Convert,
    Shuffle,
    Dedup,
}

pub(super) struct Plan<'a> {
    options: &'a Options,
    target: Option<Format>,
    /// The place of the file among the others, so that each gets other random numbers.
    file: u64,
    needs_score: bool,
    needs_result: bool,
    pub(super) copies: bool,
    /// Whether the headers of blocks are copied too, before the records' bytes.
    pub(super) keeps_blocks: bool,
    /// Whether any row may need to be changed or left out.
    sifts: bool,
    /// Whether a row must be left out only if it has the marker for no score, which few have.
    drops_markers: bool,
    /// Whether scores may pass between centipawns and win chances.
    may_saturate: bool,
    wants_keys: bool,
}

impl<'a> Plan<'a> {
    /// Also tells `part` what its decoder must know of the output.
    pub(super) fn new(
        part: &mut Part<'_>,
        target: Option<Format>,
        options: &'a Options,
        purpose: Purpose,
        file: u64,
    ) -> Result<Self, Error> {
        check(part, target, options)?;
        let (source, from) = (part.format(), part.format().spec());
        let to = |is: fn(&Spec) -> bool| target.is_some_and(|target| is(target.spec()));
        let reading = &mut part.chunks.reading;
        reading.joins = to(|to| to.unit == Unit::Game) && from.has_played_positions();
        reading.keeps_empty_games = to(Spec::needs_moves) || options.filter.as_ref().is_some_and(Filter::needs_move);
        reading.drops_labels = to(|to| !to.holds(Feature::Scores));

        let (lacks_results, has_marker) = (from.needs != Needs::Labels, from.holds(Feature::NoScoreMarker));
        let lacks_scores = lacks_results || has_marker;
        let fills = lacks_scores && options.fill_score.is_some() || lacks_results && options.fill_result.is_some();
        let changes = fills || options.filter.is_some() || options.scale_scores.is_some();
        // Dedup reads its records again, and a copy of one would not say whose side its scores are from.
        let hides_side = reading.stated_side.is_some() || purpose == Purpose::Dedup && from.holds(Feature::OpenSide);
        let copies = Some(source) == target && !changes && !hides_side && !matches!(from.framing, Framing::Lines);
        let is_whole = purpose == Purpose::Convert && options.limit.is_none() && !reading.skips_bad;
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
            sifts: changes || lacks_results && needs_result,
            drops_markers: has_marker && needs_score,
            may_saturate: to(|to| to.holds(Feature::WinChances))
                || from.holds(Feature::WinChances) && to(|to| to.holds(Feature::Scores)),
            wants_keys: purpose == Purpose::Dedup,
        })
    }

    pub(super) fn apply(&self, chunk: &Chunk, batch: &mut Batch, piece: &mut Piece<Vec<Key>>) -> Result<(), Refusal> {
        if !self.copies {
            self.change(chunk, batch)?;
        }
        let positions = batch.rows.iter().filter(|row| row.link != Link::Empty);
        if self.wants_keys {
            piece.extra.extend(positions.clone().map(|row| Key::of(&row.entry.position)));
        }
        match self.target {
            Some(target) if self.copies => self.copy(target.spec().framing, chunk, batch, &mut piece.output),
            Some(target) => target.driver().encode(batch, &mut piece.output)?,
            None => positions.for_each(|_| piece.output.end_record(1)),
        }
        Ok(())
    }

    fn change(&self, chunk: &Chunk, batch: &mut Batch) -> Result<(), Refusal> {
        if self.options.filter.as_ref().is_some_and(Filter::needs_move)
            && let Some(row) = batch.rows.iter().find(|row| row.lacks_move())
        {
            let reason = "the filter needs the move, and the position has none; use a filter file with filter_tactical and filter_castling false";
            return Err((row.source, Fault::new(ErrorKind::Usage, reason)));
        }
        if let Some(factor) = self.options.scale_scores {
            scale(batch, factor);
        }
        let has_markers = self.drops_markers && batch.rows.iter().any(|row| row.entry.score.is_none());
        if self.sifts || has_markers || batch.empty_games > 0 {
            let start = chunk.offset + batch.spans.first().map_or(0, |span| span.start as u64);
            let judge = self.options.filter.as_ref().map(|filter| filter.judge([self.options.seed, self.file, start]));
            dispatch(Sifting { plan: self, judge, batch });
        }
        if let Some(target) = self.target.filter(|_| self.may_saturate) {
            count_saturated(batch, target.spec().holds(Feature::WinChances));
        }
        Ok(())
    }

    fn copy(&self, framing: Framing, chunk: &Chunk, batch: &Batch, output: &mut Encoded) {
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
    fn complete(&self, row: &mut Row) -> Option<Note> {
        let entry = &mut row.entry;
        if entry.score.is_some() && entry.result.is_some() && row.link != Link::Empty {
            return None;
        }
        entry.score = entry.score.or(self.options.fill_score);
        entry.result = entry.result.or(self.options.fill_result);
        if row.link == Link::Empty {
            let has_place = self.target.is_some_and(|target| target.spec().holds(Feature::EmptyGames));
            let is_kept = has_place && self.options.filter.is_none() && (entry.result.is_some() || !self.needs_result);
            return (!is_kept).then_some(Note::EmptyGame);
        }
        match (entry.result, entry.score) {
            (None, _) if self.needs_result => Some(Note::NoResult),
            (_, None) if self.needs_score => Some(Note::NoScore),
            _ => None,
        }
    }
}

/// Completes the rows of a batch, and leaves out those that the output or the filter refuses.
struct Sifting<'a> {
    plan: &'a Plan<'a>,
    judge: Option<Judge<'a>>,
    batch: &'a mut Batch,
}

impl Job for Sifting<'_> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) {
        let Self { plan, mut judge, batch } = self;
        batch.sift(
            #[inline(always)]
            |row| match (plan.complete(row), &mut judge) {
                (None, Some(judge)) => judge.reason_to_drop(kernel, &row.entry),
                (reason, _) => reason,
            },
        );
    }
}

/// Refuses a file that lacks what the output or the filter needs.
fn check(part: &mut Part<'_>, target: Option<Format>, options: &Options) -> Result<(), Error> {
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
    const MOST: f64 = (Score::LEAST_MATE - 1) as f64;
    for score in batch.rows.iter_mut().filter_map(|row| row.entry.score.as_mut()) {
        let centipawns = f64::from(score.centipawns());
        if centipawns.abs() <= MOST {
            let scaled = (centipawns * factor).round();
            if scaled.abs() > MOST {
                batch.notes.count(Note::ScaledToMate);
            }
            *score = Score::Centipawns(scaled.clamp(-MOST, MOST) as i16);
        }
    }
}

fn count_saturated(batch: &mut Batch, become_chances: bool) {
    for score in batch.rows.iter().filter_map(|row| row.entry.score) {
        if become_chances && score.saturates_a_chance() {
            batch.notes.count(Note::SaturatedChance);
        } else if !become_chances && matches!(score, Score::WinChance(0 | u16::MAX)) {
            batch.notes.count(Note::CertainChance);
        }
    }
}
