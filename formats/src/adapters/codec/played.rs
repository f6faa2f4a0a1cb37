//! Records that are each a position with its move, as in sfbin and plain, and how they are joined into games.

use cozy_chess::Color;

use super::{Batch, Link, RecordRows, SummaryNote, mover_score};
use crate::chess::{Entry, Move, MoveMaker, Outcome, Position};
use crate::error::RecordFault;
use crate::kernel::Kernel;

/// A position with its move, and its labels as the mover sees them.
#[derive(Clone, Copy)]
pub(crate) struct PlayedPosition {
    pub(crate) position: Position,
    pub(crate) mv: Move,
    pub(crate) score: i16,
    /// The mover's result, from -1 for a loss to 1 for a win.
    pub(crate) result: i8,
    /// Plies since the start of the game, which need not agree with the move number.
    pub(crate) ply: u32,
}

/// What a batch remembers of its `PlayedPosition`s beyond their rows.
#[derive(Default)]
pub(super) struct PlayedRows {
    /// The ply that each record states.
    stated_plies: Vec<u32>,
    /// The position after the last record's move, and its result: what a record that continues the game must have.
    expected_next: Option<(Position, Outcome)>,
    /// Whether the last game's move numbers are no longer those of its records.
    is_renumbered: bool,
}

impl PlayedRows {
    pub(super) fn clear(&mut self) {
        self.stated_plies.clear();
        self.expected_next = None;
    }

    /// Whether a record continues the last game. Stockfish's own tools write move numbers that do not increase, so a
    /// ply that is one higher is accepted instead.
    #[inline(always)]
    fn is_continued_by(&self, mut position: Position, result: Outcome, ply: u32) -> bool {
        let Some(expected_next) = self.expected_next else { return false };
        if self.stated_plies.last().copied() == ply.checked_sub(1) {
            position.set_clocks(position.halfmove_clock(), expected_next.0.fullmove_number());
        }
        expected_next == (position, result)
    }
}

impl Batch {
    /// Checks and adds a position that comes with its move.
    #[inline(always)]
    pub(crate) fn push_played(&mut self, kernel: impl Kernel, played: PlayedPosition) -> Result<(), RecordFault> {
        let PlayedPosition { position, mv, score, result, ply } = played;
        let side = position.side_to_move();
        let (score, result) = (mover_score::read(score, side), Outcome::from_sign(side, result));
        let link = match self.settings.joins {
            false => Link::Standalone,
            true if self.played.is_continued_by(position, result, ply) => Link::Next,
            true => Link::First,
        };
        self.push(Entry { position, mv: Some(mv), score, result: Some(result) }, link);
        let after = MoveMaker::new(kernel, &position).after(mv).ok_or_else(|| position.illegal(mv))?.position();
        self.played.expected_next = Some((after, result));
        self.played.stated_plies.push(ply);
        self.games += u64::from(link == Link::First);
        self.played.is_renumbered &= link == Link::Next;
        if let (Link::Next, [.., before, _]) = (link, &self.rows[..])
            && next_move_number(&before.entry.position) != position.fullmove_number()
        {
            self.renumber();
        }
        Ok(())
    }

    /// Makes the last game's move numbers consecutive. The first comes from the game's first stated ply, unless that
    /// ply belongs to the other side.
    fn renumber(&mut self) {
        let mut first = self.rows.len() - 2;
        if !std::mem::replace(&mut self.played.is_renumbered, true) {
            self.notes.count(SummaryNote::Renumbered);
            first = self.rows.iter().rposition(|row| row.link == Link::First).unwrap_or(first);
            let (start, ply) = (&mut self.rows[first].entry.position, self.played.stated_plies[first]);
            if ply % 2 == start.side_to_move() as u32 {
                start.set_clocks(start.halfmove_clock(), (ply / 2 + 1).try_into().unwrap_or(u16::MAX));
            }
        }
        let mut number = self.rows[first].entry.position.fullmove_number();
        for position in self.rows[first..].iter_mut().map(|row| &mut row.entry.position) {
            position.set_clocks(position.halfmove_clock(), number);
            number = next_move_number(position);
        }
    }

    /// If the last position starts a game, removes it, and returns where it was read from.
    pub(crate) fn put_back_new_game(&mut self) -> Option<usize> {
        self.rows.pop_if(|row| row.link == Link::First)?;
        self.played.stated_plies.pop();
        self.games -= 1;
        self.spans.pop().map(|span| span.start)
    }

    /// Whether some record states a ply that its move number does not give.
    pub(crate) fn has_odd_plies(&self) -> bool {
        self.played.stated_plies.iter().zip(&self.rows).any(|(&ply, row)| ply != row.entry.position.ply())
    }
}

fn next_move_number(position: &Position) -> u16 {
    position.fullmove_number().saturating_add((position.side_to_move() == Color::Black).into())
}

impl RecordRows<'_> {
    /// The first row, for a format that has a move with each position.
    #[inline(always)]
    pub(crate) fn played(&self) -> Result<PlayedPosition, RecordFault> {
        let (entry, stated) = (self.first(), self.batch.played.stated_plies.get(usize::from(self.rows[0].source)));
        let side = entry.position.side_to_move();
        Ok(PlayedPosition {
            position: entry.position,
            mv: entry
                .mv
                .ok_or_else(|| RecordFault::cannot_hold("the output needs a move, and the position has none"))?,
            score: mover_score::write(entry.score, side),
            result: entry.needed_result()?.sign(side),
            ply: stated.copied().unwrap_or(entry.position.ply()),
        })
    }
}
