//! Infers whether a file's scores are from White's side or the mover's.
//!
//! When one side is clearly ahead, the mover's scores change sign from ply to ply, and White's do not.

use cozy_chess::Color;

use crate::chess::{Outcome, ScoreSide};

/// A clear lead, in centipawns. Two engines may each think that they are a little ahead, but hardly by this much.
const CLEAR: i32 = 100;

/// A faint lead, in centipawns. Smaller scores are noise.
const FAINT: i32 = 20;

/// A side that thinks itself this far ahead at the end of a game has not lost it.
const DECISIVE: i32 = 300;

/// The votes that a single game needs to show a side on its own.
const GAME_VOTES: u64 = 6;

/// The votes for each `ScoreSide`.
#[derive(Clone, Copy, Debug, Default)]
struct Votes([u64; 2]);

impl Votes {
    fn cast(&mut self, is_whites: bool) {
        self.0[if is_whites { ScoreSide::White } else { ScoreSide::Mover } as usize] += 1;
    }

    fn total(self) -> u64 {
        self.0.iter().sum()
    }

    fn add(&mut self, other: Self) {
        self.0 = [self.0[0] + other.0[0], self.0[1] + other.0[1]];
    }

    /// The side with at least `min` votes, and more than `ratio` times the other's.
    fn winner(self, min: u64, ratio: u64) -> Option<ScoreSide> {
        let wins = |votes: u64| votes >= min && votes > ratio * (self.total() - votes);
        [ScoreSide::White, ScoreSide::Mover].into_iter().find(|&side| wins(self.0[side as usize]))
    }
}

/// What the scores of one game show.
#[derive(Default)]
pub(crate) struct GameEvidence {
    clear: Votes,
    faint: Votes,
    /// The number of scores whose notation says whose side they are from.
    settled: u64,
    /// The last score as it is written, and its ply.
    last: Option<(i32, usize)>,
    /// The length of the current run of decisive scores by Black, with their sign.
    streak_of_black: i32,
}

impl GameEvidence {
    /// Counts a score, with the sign that it has in the file.
    #[inline(always)]
    pub(crate) fn weigh(&mut self, centipawns: i32, ply: usize, mover: Color) {
        if let Some((before, _)) = self.last.filter(|&(_, at)| at + 1 == ply) {
            match before.abs().min(centipawns.abs()) {
                CLEAR.. => self.clear.cast((before > 0) == (centipawns > 0)),
                FAINT.. => self.faint.cast((before > 0) == (centipawns > 0)),
                _ => {}
            }
        }
        self.last = Some((centipawns, ply));
        if mover == Color::Black {
            let sign = if centipawns.abs() >= DECISIVE { centipawns.signum() } else { 0 };
            self.streak_of_black = sign + if sign == self.streak_of_black.signum() { self.streak_of_black } else { 0 };
        }
    }

    pub(crate) fn has_weighed(&self) -> bool {
        self.last.is_some()
    }

    pub(crate) fn count_settled(&mut self) {
        self.settled += 1;
    }
}

/// What the scores of some games show.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SideEvidence {
    clear: Votes,
    faint: Votes,
    settled: u64,
    /// The votes of the first game that has clear scores.
    first: Votes,
}

impl SideEvidence {
    /// Adds a game, and returns the side that it shows on its own, if it does.
    pub(crate) fn add_game(&mut self, game: GameEvidence, result: Option<Outcome>) -> Option<ScoreSide> {
        let GameEvidence { mut clear, faint, settled, streak_of_black, .. } = game;
        // Where only one player reports scores, the result is all that there is to go by.
        if clear.total() == 0 && result.is_some_and(|won| won != Outcome::Draw) {
            let is_whites = (streak_of_black > 0) == (result == Some(Outcome::WhiteWins));
            (0..u64::from(streak_of_black.unsigned_abs()).min(GAME_VOTES)).for_each(|_| clear.cast(is_whites));
        }
        self.add(Self { clear, faint, settled, first: clear });
        clear.winner(GAME_VOTES, 4)
    }

    pub(crate) fn add(&mut self, later: Self) {
        if self.clear.total() == 0 {
            self.first = later.first;
        }
        self.clear.add(later.clear);
        self.faint.add(later.faint);
        self.settled += later.settled;
    }

    /// Whether more games would add nothing.
    pub(crate) fn is_ample(&self) -> bool {
        self.clear.total().max(self.settled) >= 1024
    }

    /// The side that the scores show, if any. Where the games disagree, the first decides.
    pub(crate) fn side(&self) -> Option<ScoreSide> {
        self.clear.winner(3, 2).or(self.first.winner(10, 10))
    }

    /// Whether small scores keep their sign, and nothing better decides.
    pub(crate) fn hints_at_white(&self) -> bool {
        self.side().is_none() && self.faint.winner(10, 4) == Some(ScoreSide::White)
    }
}
