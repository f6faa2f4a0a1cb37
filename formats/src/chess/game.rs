//! A game, legal from its start to its last move.

use super::visits::{ordered_moves, shares_of};
use super::{Entry, Move, Outcome, Position, Score};
use crate::error::{Error, ErrorKind, RecordFault};

/// The maximum number of moves in one game, counting both sides'.
pub(crate) const MAX_PLIES: usize = 1 << 16;

/// Refuses to add a move to a game that already has `plies`, if that is the limit.
#[inline(always)]
pub(crate) fn check_length(plies: usize) -> Result<(), RecordFault> {
    if plies < MAX_PLIES {
        return Ok(());
    }
    Err(RecordFault::new(ErrorKind::TooLarge, format_args!("the game is longer than the limit of {MAX_PLIES} plies")))
}

/// A start position, the legal moves from it, and their labels.
///
/// A move's score belongs to the position before it, so n moves give n [`Entry`] values.
///
/// ```
/// use formats::{Game, Outcome, Position, Score};
///
/// let mut game = Game::new(Position::start());
/// game.push(game.position().parse_uci("e2e4")?, Some(Score::Centipawns(31)))?;
/// game.set_result(Some(Outcome::Draw));
/// assert_eq!(game.entries()[0].position, Position::start());
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Game {
    position: Position,
    result: Option<Outcome>,
    entries: Vec<Entry>,
    /// For each entry, its visit shares in the order of `ordered_moves`, or none.
    shares: Vec<Vec<u8>>,
}

impl Game {
    /// A game with no moves and no result yet.
    pub fn new(start: Position) -> Self {
        Self { position: start, result: None, entries: Vec::new(), shares: Vec::new() }
    }

    /// The position before the first move.
    pub fn start(&self) -> &Position {
        self.entries.first().map_or(&self.position, |entry| &entry.position)
    }

    /// The position after the last move.
    pub fn position(&self) -> &Position {
        &self.position
    }

    /// Each move, with the position before it.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// How the game ended.
    pub fn result(&self) -> Option<Outcome> {
        self.result
    }

    /// Sets how the game ended.
    pub fn set_result(&mut self, result: Option<Outcome>) {
        self.result = result;
        self.entries.iter_mut().for_each(|entry| entry.result = result);
    }

    /// Plays a move, with the score of the position before it. An error changes nothing.
    pub fn push(&mut self, mv: Move, score: Option<Score>) -> Result<(), Error> {
        check_length(self.entries.len())?;
        let entry = Entry { mv: Some(mv), ..Entry::new(self.position, score, self.result) };
        self.position.play(mv)?;
        self.entries.push(entry);
        self.shares.push(Vec::new());
        Ok(())
    }

    /// Like [`push`](Self::push), with how often a search visited each move. A legal move that is
    /// not listed had no visits.
    pub fn push_with_visits(&mut self, mv: Move, score: Option<Score>, visits: &[(Move, u64)]) -> Result<(), Error> {
        let shares = shares_of(&self.position, visits)?;
        self.push(mv, score)?;
        self.shares[self.entries.len() - 1] = shares;
        Ok(())
    }

    /// Each legal move before move `index`, with its visits as a share of the most visited one's
    /// 255. `None` if no visits are stored there.
    pub fn visits(&self, index: usize) -> Option<Vec<(Move, u8)>> {
        let shares = self.shares.get(index).filter(|shares| !shares.is_empty())?;
        Some(ordered_moves(&self.entries[index].position).into_iter().zip(shares.iter().copied()).collect())
    }

    /// A game from moves that have been checked, and the position that they end in.
    pub(crate) fn from_parts(
        position: Position,
        result: Option<Outcome>,
        entries: Vec<Entry>,
        shares: Vec<Vec<u8>>,
    ) -> Self {
        Self { position, result, entries, shares }
    }

    pub(crate) fn shares(&self) -> &[Vec<u8>] {
        &self.shares
    }
}
