//! Counts, for the summary, of positions that were left out and of irregular data that was accepted.

macro_rules! notes {
    ($($note:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, PartialOrd)]
        pub(crate) enum SummaryNote { $($note,)* }

        const ALL: &[(SummaryNote, &str)] = &[$((SummaryNote::$note, $text)),*];
    };
}

// Each text is printed before its count. The notes above `Title` are reasons to leave a position out, and the rest are
// warnings.
notes! {
    NoResult = "no result",
    NoScore = "no score",
    EarlyPly = "min_ply",
    LargeScore = "max_eval",
    FewPieces = "min_pieces",
    Tactical = "filter_tactical",
    Check = "filter_check",
    Castling = "filter_castling",
    Random = "random_fen_skipping",
    UnlikelyResult = "wdl_filtered",
    Material = "material_count_filtered",
    WrongScore = "max_eval_incorrectness",
    Duplicate = "duplicate",
    Title = "titles skipped at the top of a file",
    EmptyGame = "games with no moves, left out",
    RightsDropped = "positions whose board cannot support a castling or en passant right, which was dropped",
    Operations = "positions whose EPD operations were not kept",
    BeforeZeros = "records kept although a run of zeros follows, which may have overwritten their last bytes",
    Unchecked = "bad compressed frames, whose sound records were kept but may be altered",
    BareResult = "files that end in a result of 0 with no line ending, which may be a cut 0.5",
    Renumbered = "games whose move numbers do not count on, and were taken from their plies",
    NoEndMarker = "games that end without a result marker, and may be cut short",
    UnclearUnit = "games whose evals are whole numbers that may be pawns or centipawns, and were not read",
    GuessedMate = "games with an eval such as `#3,20`, whose side and position no other eval shows",
    SaturatedChance = "scores beyond 4,436 centipawns, which saturate a win chance",
    CertainChance = "win chances of 0 or 1, which saturate at a mate's 32,000 centipawns",
    ScaledToMate = "scores that scaling would have made mates, and that stop short of one",
}

/// A count for each `SummaryNote`. The extra last one lets `count_any` count `None` without a branch.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SummaryNotes([u64; ALL.len() + 1]);

impl SummaryNotes {
    #[inline(always)]
    pub(crate) fn count(&mut self, note: SummaryNote) {
        self.count_many(note, 1);
    }

    #[inline(always)]
    pub(crate) fn count_many(&mut self, note: SummaryNote, times: u64) {
        self.0[note as usize] += times;
    }

    /// Counts `note`, if there is one, without a branch.
    #[inline(always)]
    pub(crate) fn count_any(&mut self, note: Option<SummaryNote>) {
        self.0[note.map_or(ALL.len(), |note| note as usize)] += 1;
    }

    pub(crate) fn get(&self, note: SummaryNote) -> u64 {
        self.0[note as usize]
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(total, count)| *total += count);
    }

    pub(crate) fn drops(&self) -> Vec<(&'static str, u64)> {
        self.list(|note| note < SummaryNote::Title)
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        self.list(|note| note >= SummaryNote::Title)
            .into_iter()
            .map(|(text, count)| format!("{text}: {count}"))
            .collect()
    }

    fn list(&self, wanted: fn(SummaryNote) -> bool) -> Vec<(&'static str, u64)> {
        let counted = ALL.iter().zip(self.0).filter(|&(&(note, _), count)| count > 0 && wanted(note));
        counted.map(|(&(_, text), count)| (text, count)).collect()
    }
}
