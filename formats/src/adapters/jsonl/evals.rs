//! Reads a score from the `evals` of a position in Lichess's evaluation database.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::chess::{Score, labels, words};
use crate::error::RecordFault;

#[derive(Deserialize)]
struct Search<'a> {
    #[serde(borrow)]
    depth: &'a RawValue,
    /// The best line first.
    #[serde(borrow)]
    pvs: Vec<&'a RawValue>,
}

/// A principal variation. Both `cp` and `mate` are from White's side.
#[derive(Deserialize)]
struct Variation<'a> {
    #[serde(borrow)]
    cp: Option<&'a RawValue>,
    #[serde(borrow)]
    mate: Option<&'a RawValue>,
}

/// The score of the first line of the deepest search. Another program's `evals` give none.
pub(super) fn deepest(evals: &RawValue) -> Result<Option<Score>, RecordFault> {
    let searches: Vec<Search<'_>> = serde_json::from_str(evals.get()).unwrap_or_default();
    let mut deepest = None;
    for search in searches {
        let depth = whole(search.depth, "depth")?;
        if let Some(&line) = search.pvs.first().filter(|_| deepest.is_none_or(|(max, _)| depth > max)) {
            deepest = Some((depth, line));
        }
    }
    let centipawns = match deepest.and_then(|(_, line)| serde_json::from_str(line.get()).ok()) {
        Some(Variation { cp: Some(centipawns), .. }) => Some(whole(centipawns, "cp")?),
        Some(Variation { mate: Some(moves), .. }) => {
            Some(whole(moves, "mate")?.signum() * i32::from(Score::MATE)).filter(|&mate| mate != 0)
        }
        _ => None,
    };
    Ok(centipawns.map(|centipawns| Score::Centipawns(Score::within_mate(centipawns) as i16)))
}

fn whole(value: &RawValue, key: &str) -> Result<i32, RecordFault> {
    let text = words::unquote(value.get().as_bytes());
    let number = labels::parse_decimal(text).filter(|number| number.fract() == 0.0);
    number.map(|number| number as i32).ok_or_else(|| RecordFault::unexpected(text, "a whole number").in_field(key))
}
