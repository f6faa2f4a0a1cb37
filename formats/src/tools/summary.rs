//! What a command read, wrote and left behind.

use std::fmt;

use crate::adapters::Format;
use crate::adapters::codec::{Batch, Feature, Notes, Unit};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) games: u64,
    pub(super) positions: u64,
    pub(super) notes: Notes,
    pub(super) has_visits: bool,
    pub(super) has_odd_plies: bool,
}

impl Tally {
    pub(super) fn count_records(&mut self, batch: &Batch) {
        self.games += batch.games;
        self.positions += batch.positions();
        self.has_visits |= batch.has_shares();
        self.has_odd_plies |= batch.has_odd_plies();
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.games += other.games;
        self.positions += other.positions;
        self.notes.add(&other.notes);
        self.has_visits |= other.has_visits;
        self.has_odd_plies |= other.has_odd_plies;
    }

    /// Counts a record of `format` that was written.
    pub(super) fn count_written(&mut self, format: Format, positions: u64) {
        self.games += u64::from(format.spec().unit == Unit::Game);
        self.positions += positions;
    }
}

/// What a command read, wrote and left behind. It displays as a few lines for people.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(super) sources: Vec<Format>,
    pub(super) target: Option<Format>,
    pub(super) read: Tally,
    pub(super) written: Tally,
    pub(super) reached_limit: bool,
}

impl Summary {
    /// The games that were read.
    pub fn games_read(&self) -> u64 {
        self.read.games
    }

    /// The positions that were read: in a game, one for each move.
    pub fn positions_read(&self) -> u64 {
        self.read.positions
    }

    /// The games that were written.
    pub fn games_written(&self) -> u64 {
        self.written.games
    }

    /// The positions that were written.
    pub fn positions_written(&self) -> u64 {
        self.written.positions
    }

    /// How many positions were left out for each reason: `no score`, `no result`, or a filter's key.
    pub fn dropped(&self) -> Vec<(&'static str, u64)> {
        self.read.notes.drops()
    }

    /// What was accepted, but deserves a look.
    pub fn warnings(&self) -> Vec<String> {
        self.read.notes.warnings()
    }

    pub(super) fn add_source(&mut self, format: Format) {
        if !self.sources.contains(&format) {
            self.sources.push(format);
        }
    }

    fn left_behind(&self, target: Format) -> Vec<&'static str> {
        let was_read = |feature| {
            let is_possible = self.read.positions > 0 && self.sources.iter().any(|source| source.spec().holds(feature));
            match feature {
                Feature::Visits => self.read.has_visits,
                Feature::Plies => self.read.has_odd_plies,
                _ => is_possible,
            }
        };
        let lost = Feature::ALL.into_iter().filter(|&(feature, _)| was_read(feature) && !target.spec().holds(feature));
        lost.map(|(_, name)| name).collect()
    }
}

/// With commas between the thousands.
pub(super) fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.games > 0 {
            write!(f, "{} with ", counted(self.games, "game"))?;
        }
        f.write_str(&counted(self.positions, "position"))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "read {} ({})", self.read, Format::list(&self.sources))?;
        if let Some(target) = self.target {
            let limit = if self.reached_limit { ", and stopped at the limit" } else { "" };
            write!(f, "\nwrote {} ({target}){limit}", self.written)?;
            let names = self.left_behind(target);
            if !names.is_empty() {
                write!(f, "\nleft behind: {}", names.join("; "))?;
            }
        }
        for (reason, count) in self.dropped() {
            write!(f, "\ndropped {}: {reason}", counted(count, "position"))?;
        }
        self.warnings().iter().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}
