//! The `evals` of a position in Lichess's evaluation database.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::chess::Score;

#[derive(Deserialize)]
struct Search<'a> {
    depth: u32,
    /// The best line first.
    #[serde(borrow)]
    pvs: Vec<&'a RawValue>,
}

/// Both are from White's side.
#[derive(Deserialize)]
struct Variation {
    cp: Option<i32>,
    mate: Option<i32>,
}

/// The score of the first line of the deepest search. Another program's `evals` give none.
pub(super) fn deepest(evals: &RawValue) -> Option<Score> {
    let searches: Vec<Search<'_>> = serde_json::from_str(evals.get()).ok()?;
    // Of equals, the last is returned, and the first is wanted.
    let search = searches.iter().rev().filter(|search| !search.pvs.is_empty()).max_by_key(|search| search.depth)?;
    let Variation { cp, mate } = serde_json::from_str(search.pvs[0].get()).ok()?;
    let mate = mate.filter(|&moves| moves != 0).map(|moves| moves.signum() * i32::from(Score::MATE));
    Some(Score::Centipawns(Score::within_mate(mate.or(cp)?) as i16))
}
