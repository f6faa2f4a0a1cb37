//! What a command read, wrote and left behind.

use std::fmt;

use crate::adapters::Format;
use crate::adapters::codec::{Feature, RecordTally, SummaryNote};
use crate::error::Remedy;
use crate::io::{Incident, Incidents};

/// What a command read, wrote and left behind. It displays as a few lines for people.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(super) sources: Vec<Format>,
    pub(super) target: Option<Format>,
    pub(super) read: RecordTally,
    pub(super) written: RecordTally,
    pub(super) reached_limit: bool,
    /// Whether PGN's tags and comments were lost, as only a byte-for-byte copy keeps them.
    pub(super) loses_remarks: bool,
    pub(super) fills_scores: bool,
    /// The number of distinct positions, if `dedup` only counted them.
    pub(super) distinct: Option<u64>,
    pub(super) incidents: Incidents,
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

    /// How many positions were left out for each reason: `no score`, `no result`, `duplicate`, or a filter's key.
    pub fn dropped(&self) -> Vec<(&'static str, u64)> {
        self.read.notes.drops()
    }

    /// What was accepted, but deserves a look.
    pub fn warnings(&self) -> Vec<String> {
        let lacking = match self.wanted_labels() {
            [] => None,
            [Remedy::FillScore] => Some("a score"),
            [Remedy::FillResult] => Some("a result"),
            _ => Some("a score and a result"),
        };
        let all_dropped = lacking.map(|labels| format!("every position was dropped for want of {labels}"));
        self.read.notes.warnings().into_iter().chain(self.incidents.warnings()).chain(all_dropped).collect()
    }

    /// What the caller could change about the warnings.
    #[doc(hidden)]
    pub fn remedies(&self) -> Vec<Remedy> {
        self.incidents.remedy().into_iter().chain(self.wanted_labels().iter().copied()).collect()
    }

    /// How many bad records were skipped.
    pub fn skipped(&self) -> u64 {
        self.incidents.get(Incident::BadRecord)
    }

    /// The fills that would help, if every position lacked a label.
    fn wanted_labels(&self) -> &'static [Remedy] {
        let [no_score, no_result] = [SummaryNote::NoScore, SummaryNote::NoResult].map(|note| self.read.notes.get(note));
        match (no_score > 0 || !self.read.has_scores && !self.fills_scores, no_result > 0) {
            _ if self.read.positions == 0 || no_score + no_result < self.read.positions => &[],
            (true, true) => &[Remedy::FillScore, Remedy::FillResult],
            (true, false) => &[Remedy::FillScore],
            (false, _) => &[Remedy::FillResult],
        }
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
                Feature::Scores => self.read.has_scores,
                Feature::Results => self.read.has_results,
                Feature::Visits => self.read.has_visits,
                Feature::Plies => self.read.has_odd_plies,
                _ => is_possible,
            }
        };
        let is_kept = |feature| target.spec().holds(feature) && !(feature == Feature::Remarks && self.loses_remarks);
        let lost = Feature::ALL.into_iter().filter(|&(feature, _)| was_read(feature) && !is_kept(feature));
        lost.map(|(_, name)| name).collect()
    }
}

/// Formats a number with commas between the thousands.
pub(super) fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

impl fmt::Display for RecordTally {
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
        self.incidents.whites_side().map_or(Ok(()), |line| write!(f, "\n{line}"))?;
        self.distinct.map_or(Ok(()), |count| write!(f, "\nfound {}", counted(count, "distinct position")))?;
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
