//! The `stats` command: counts and histograms of a data set.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use cozy_chess::Color;
use serde_json::{Value, json};

use super::pipeline;
use super::summary::grouped;
use crate::adapters::codec::{Batch, Link, RecordTally};
use crate::chess::Outcome;
use crate::error::{Error, Remedy};
use crate::io::{Incident, Incidents, Reader};

/// The lowest value of each bin but the first.
const SCORE_EDGES: [i32; 16] =
    [-31_999, -3000, -1000, -500, -300, -150, -75, -25, 26, 76, 151, 301, 501, 1001, 3001, 32_000];
const LENGTH_EDGES: [i32; 11] = [1, 20, 40, 60, 80, 100, 125, 150, 200, 300, 500];
const PIECE_EDGES: [i32; 14] = [5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31];

/// A score this far from zero says which side should win.
const CLEAR_SCORE: i32 = 100;

/// The number of clear scores that each side to move needs before its agreement with the results is reported.
const MIN_EVIDENCE: u64 = 20;

const BAR_WIDTH: u128 = 40;

/// Counts and histograms. It displays as a report for a terminal.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    read: RecordTally,
    incidents: Incidents,
    /// The games with each `Outcome`, and last those with none.
    game_results: [u64; 4],
    position_results: [u64; 4],
    scores: [u64; SCORE_EDGES.len() + 1],
    lengths: [u64; LENGTH_EDGES.len() + 1],
    pieces: [u64; PIECE_EDGES.len() + 1],
    /// In won games, for each side to move: the clear scores that favour the loser, and those that favour the winner.
    agreements: [[u64; 2]; 2],
}

/// Reads and counts all of the inputs. To go on past bad records, see [`Reader::skip_bad`].
pub fn stats<'a>(
    inputs: impl IntoIterator<Item = Result<Reader<'a>, Error>>,
    threads: Option<NonZeroUsize>,
) -> Result<Stats, Error> {
    let (mut total, mut incidents) = (Stats::default(), Incidents::default());
    for input in inputs {
        let mut input = input?;
        while let Some(part) = input.next_part(&mut incidents)? {
            pipeline::run::<Stats>(
                part,
                &mut incidents,
                threads,
                |_, batch, partial| {
                    partial.extra.count(batch);
                    Ok(())
                },
                |partial| {
                    total.read.add(&partial.read);
                    total.add(&partial.extra);
                    Ok(ControlFlow::Continue(()))
                },
            )?;
        }
    }
    Ok(Stats { incidents, ..total })
}

fn bin(edges: &[i32], value: i32) -> usize {
    edges.iter().filter(|&&edge| edge <= value).count()
}

struct Histogram<'a> {
    key: &'static str,
    title: &'static str,
    min: Option<i32>,
    edges: &'a [i32],
    max: Option<i32>,
    counts: &'a [u64],
}

impl Histogram<'_> {
    /// The lowest and highest value of each bin, and its count.
    fn bins(&self) -> impl Iterator<Item = (Option<i32>, Option<i32>, u64)> {
        self.counts.iter().enumerate().map(|(index, &count)| {
            let low = index.checked_sub(1).map(|before| self.edges[before]).or(self.min);
            (low, self.edges.get(index).map(|next| next - 1).or(self.max), count)
        })
    }
}

impl Stats {
    /// The number of games.
    pub fn games(&self) -> u64 {
        self.read.games
    }

    /// The number of positions: in a game, one for each move.
    pub fn positions(&self) -> u64 {
        self.read.positions
    }

    /// What deserves a look, such as scores that seem to be the mover's and not White's.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.read.notes.warnings();
        warnings.extend(self.incidents.warnings());
        if let (Some(white), Some(black @ ..40)) = (self.agreement(Color::White), self.agreement(Color::Black)) {
            let cause = match white {
                ..40 => "the scores or the results seem to be from the wrong side",
                40..=60 => return warnings,
                _ => "the writer seems to have stored the mover's score where White's belongs",
            };
            warnings.push(format!("{}; {cause}", favour(white, black)));
        }
        warnings
    }

    /// What the caller could change about the warnings.
    #[doc(hidden)]
    pub fn remedies(&self) -> Vec<Remedy> {
        self.incidents.remedy().into_iter().collect()
    }

    /// The counts, histograms and warnings as one line of JSON. Later releases may add keys.
    pub fn to_json(&self) -> String {
        let results =
            |[black, draw, white, none]: [u64; 4]| json!({"1-0": white, "1/2-1/2": draw, "0-1": black, "*": none});
        let mut object = json!({
            "version": 1,
            "games": self.games(),
            "positions": self.positions(),
            "skipped": self.incidents.get(Incident::BadRecord),
            "game_results": results(self.game_results),
            "position_results": results(self.position_results),
            "warnings": self.warnings(),
        });
        for histogram in self.histograms() {
            let bins = histogram.bins().map(|(low, high, count)| json!({"min": low, "max": high, "count": count}));
            object[histogram.key] = bins.collect::<Value>();
        }
        object.to_string()
    }

    /// With `side` to move, the percentage of clear scores that favour the winner, if there are enough.
    fn agreement(&self, side: Color) -> Option<u64> {
        let [against, with] = self.agreements[side as usize];
        (against + with >= MIN_EVIDENCE).then(|| with * 100 / (against + with))
    }

    fn histograms(&self) -> [Histogram<'_>; 3] {
        [
            Histogram {
                key: "scores",
                title: "Score, in centipawns for White",
                min: None,
                edges: &SCORE_EDGES,
                max: None,
                counts: &self.scores,
            },
            Histogram {
                key: "game_lengths",
                title: "Game length, in plies",
                min: Some(0),
                edges: &LENGTH_EDGES,
                max: None,
                counts: &self.lengths,
            },
            Histogram {
                key: "piece_counts",
                title: "Pieces on the board",
                min: Some(2),
                edges: &PIECE_EDGES,
                max: Some(32),
                counts: &self.pieces,
            },
        ]
    }

    fn count(&mut self, batch: &Batch) {
        for record in batch.records() {
            let result = record.first().result;
            let slot = result.map_or(3, |result| result as usize);
            self.position_results[slot] += record.positions() as u64;
            if record.link() != Link::Standalone {
                self.game_results[slot] += 1;
                self.lengths[bin(&LENGTH_EDGES, record.positions() as i32)] += 1;
            }
            for entry in record.rows[..record.positions()].iter().map(|row| &row.entry) {
                self.pieces[bin(&PIECE_EDGES, entry.position.occupied().len() as i32)] += 1;
                let Some(score) = entry.score.map(|score| i32::from(score.centipawns())) else { continue };
                self.scores[bin(&SCORE_EDGES, score)] += 1;
                let is_clear = score.abs() >= CLEAR_SCORE && result.is_some_and(|result| result != Outcome::Draw);
                let agrees = (score > 0) == (result == Some(Outcome::WhiteWins));
                self.agreements[entry.position.side_to_move() as usize][usize::from(agrees)] += u64::from(is_clear);
            }
        }
    }

    fn add(&mut self, other: &Self) {
        let add = |totals: &mut [u64], counts: &[u64]| {
            totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count)
        };
        add(&mut self.game_results, &other.game_results);
        add(&mut self.position_results, &other.position_results);
        add(&mut self.scores, &other.scores);
        add(&mut self.lengths, &other.lengths);
        add(&mut self.pieces, &other.pieces);
        add(self.agreements.as_flattened_mut(), other.agreements.as_flattened());
    }
}

fn favour(white: u64, black: u64) -> String {
    format!(
        "clear scores favour the winner in {white}% of positions with White to move, and in {black}% with Black to move"
    )
}

fn chart(f: &mut fmt::Formatter<'_>, title: &str, rows: &[(String, u64)]) -> fmt::Result {
    let total: u64 = rows.iter().map(|row| row.1).sum();
    let Some(max) = rows.iter().map(|row| row.1).max().filter(|&max| max > 0) else { return Ok(()) };
    writeln!(f, "\n{title}")?;
    let width = grouped(max).len();
    rows.iter().try_for_each(|(label, count)| {
        let bar = "#".repeat((u128::from(*count) * BAR_WIDTH).div_ceil(max.into()) as usize);
        let line =
            format!("{label:>17}  {:>width$}  {:5.1}%  {bar}", grouped(*count), *count as f64 * 100.0 / total as f64);
        writeln!(f, "{}", line.trim_end())
    })
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.read)?;
        self.incidents.whites_side().map_or(Ok(()), |line| writeln!(f, "{line}"))?;
        if let Some((white, black)) = self.agreement(Color::White).zip(self.agreement(Color::Black)) {
            writeln!(f, "{}", favour(white, black))?;
        }
        for (title, counts) in
            [("Results, by game", self.game_results), ("Results, by position", self.position_results)]
        {
            let labels = [("1-0", 2), ("1/2-1/2", 1), ("0-1", 0), ("none", 3)].into_iter();
            let rows = labels.map(|(label, slot)| (label.to_owned(), counts[slot]));
            chart(f, title, &rows.take(if counts[3] > 0 { 4 } else { 3 }).collect::<Vec<_>>())?;
        }
        self.histograms().iter().try_for_each(|histogram| {
            let rows = histogram.bins().map(|(low, high, count)| match (low, high) {
                (Some(low), Some(high)) if low == high => (low.to_string(), count),
                (Some(low), Some(high)) => (format!("{low} to {high}"), count),
                (Some(low), None) => (format!("{low} or more"), count),
                (None, high) => (format!("{} or less", high.unwrap_or(0)), count),
            });
            chart(f, histogram.title, &rows.collect::<Vec<_>>())
        })
    }
}
