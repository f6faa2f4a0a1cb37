//! Counts of what was read or written.

use super::{Batch, Spec, SummaryNotes};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RecordTally {
    pub(crate) games: u64,
    pub(crate) positions: u64,
    pub(crate) notes: SummaryNotes,
    pub(crate) has_scores: bool,
    pub(crate) has_results: bool,
    pub(crate) has_visits: bool,
    pub(crate) has_odd_plies: bool,
}

impl RecordTally {
    /// Counts a batch that was read from a format of that `spec`.
    pub(crate) fn count_records(&mut self, batch: &Batch, spec: &Spec) {
        self.games += batch.games;
        self.positions += batch.positions();
        if spec.reads_labels() {
            self.has_scores = self.has_scores || batch.rows.iter().any(|row| row.entry.score.is_some());
            self.has_results = self.has_results || batch.rows.iter().any(|row| row.entry.result.is_some());
        }
        self.has_visits |= batch.has_shares();
        self.has_odd_plies |= batch.has_odd_plies();
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.games += other.games;
        self.positions += other.positions;
        self.notes.add(&other.notes);
        self.has_scores |= other.has_scores;
        self.has_results |= other.has_results;
        self.has_visits |= other.has_visits;
        self.has_odd_plies |= other.has_odd_plies;
    }

    /// Counts a record that was written in a format of that `spec`.
    pub(crate) fn count_written(&mut self, spec: &Spec, positions: u32) {
        self.games += u64::from(spec.unit == super::Unit::Game);
        self.positions += u64::from(positions);
    }
}
