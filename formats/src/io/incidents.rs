//! Counts warnings that name a file or a record: how often each occurred, and where first.

use crate::error::Remedy;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Incident {
    WhitesSide,
    UnsureSide,
    ContraryGame,
    BadRecord,
    BadFile,
    NoData,
    UnterminatedArchive,
}

/// Each incident's text, which is printed before its count. All but the first are warnings.
const ALL: [(Incident, &str); 7] = [
    (Incident::WhitesSide, "files whose scores were found to be from White's side"),
    (
        Incident::UnsureSide,
        "files whose scores were read as the mover's, but are small and keep their sign like White's",
    ),
    (Incident::ContraryGame, "games whose scores seem to be from the other side than they were read from"),
    (Incident::BadRecord, "bad records, skipped"),
    (Incident::BadFile, "files in no known format, skipped"),
    (Incident::NoData, "hidden files, documents, links and special files, passed over"),
    (Incident::UnterminatedArchive, "archives that end without their marker, and may be cut short"),
];

#[derive(Clone, Debug, Default)]
pub(crate) struct Incidents([(u64, String); ALL.len()]);

impl Incidents {
    pub(crate) fn count(&mut self, incident: Incident, times: u64, place: impl FnOnce() -> String) {
        let (count, first) = &mut self.0[incident as usize];
        if *count == 0 && times > 0 {
            *first = place();
        }
        *count += times;
    }

    pub(crate) fn add(&mut self, later: Self) {
        ALL.iter().zip(later.0).for_each(|(&(incident, _), (times, place))| self.count(incident, times, || place));
    }

    pub(crate) fn get(&self, incident: Incident) -> u64 {
        self.0[incident as usize].0
    }

    /// The summary's line on files whose scores were found to be White's, if there were any.
    pub(crate) fn whites_side(&self) -> Option<String> {
        self.line(ALL[0])
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        ALL[1..].iter().filter_map(|&kind| self.line(kind))
    }

    pub(crate) fn remedy(&self) -> Option<Remedy> {
        (self.get(Incident::UnsureSide) + self.get(Incident::ContraryGame) > 0).then_some(Remedy::NameScoreSide)
    }

    fn line(&self, (incident, text): (Incident, &str)) -> Option<String> {
        match &self.0[incident as usize] {
            (0, _) => None,
            (1, place) => Some(format!("{text}: 1 ({place})")),
            (count, place) => Some(format!("{text}: {count} (the first is {place})")),
        }
    }
}
