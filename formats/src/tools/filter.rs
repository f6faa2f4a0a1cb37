//! Filters, which choose the positions to leave out of training data.

use std::path::Path;
use std::str::FromStr;

use cozy_chess::{Color, Piece};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde::Deserialize;

use crate::adapters::Format;
use crate::adapters::codec::{Feature, SummaryNote};
use crate::chess::{Entry, Outcome, Score};
use crate::error::Error;
use crate::kernel::Kernel;

/// Rules for leaving positions out, with the keys, defaults and meaning of the viriformat crate's.
///
/// A filter parses from TOML. `default()` drops a position before ply 16, with fewer than 4 pieces, with a score of
/// 31,339 or more either way, in check, or whose move captures or promotes.
///
/// ```
/// let filter: formats::tools::Filter = "min_ply = 0\nfilter_check = false".parse()?;
/// assert!("min_plies = 0".parse::<formats::tools::Filter>().is_err());
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Filter(Rules);

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Rules {
    min_ply: WholeNumber,
    min_pieces: WholeNumber,
    max_eval: WholeNumber,
    filter_tactical: bool,
    filter_check: bool,
    filter_castling: bool,
    max_eval_incorrectness: WholeNumber,
    random_fen_skipping: bool,
    random_fen_skip_probability: Probability,
    wdl_filtered: bool,
    wdl_model_params_a: [f64; 4],
    wdl_model_params_b: [f64; 4],
    material_min: WholeNumber,
    material_max: WholeNumber,
    mom_target: WholeNumber,
    wdl_heuristic_scale: f64,
    material_count_filtered: bool,
    material_count_probabilities: Vec<Probability>,
}

/// A count, which may be written `16.0`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
struct WholeNumber(u32);

impl TryFrom<f64> for WholeNumber {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        if f64::from(number as u32) == number {
            Ok(Self(number as u32))
        } else {
            Err("expected a whole number from 0 to 4294967295")
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
struct Probability(f64);

impl TryFrom<f64> for Probability {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        if (0.0..=1.0).contains(&number) { Ok(Self(number)) } else { Err("expected a probability from 0 to 1") }
    }
}

/// The number of possible piece counts, from 0 to 32.
const PIECE_COUNTS: usize = 33;

impl Default for Rules {
    fn default() -> Self {
        Self {
            min_ply: WholeNumber(16),
            min_pieces: WholeNumber(4),
            max_eval: WholeNumber(31339),
            filter_tactical: true,
            filter_check: true,
            filter_castling: false,
            max_eval_incorrectness: WholeNumber(u32::MAX),
            random_fen_skipping: false,
            random_fen_skip_probability: Probability(0.0),
            wdl_filtered: false,
            wdl_model_params_a: [6.871_558_62, -39.652_263_91, 90.684_603_52, 170.669_963_64],
            wdl_model_params_b: [-7.198_907_10, 56.139_471_85, -139.910_911_83, 182.810_074_27],
            material_min: WholeNumber(17),
            material_max: WholeNumber(78),
            mom_target: WholeNumber(58),
            wdl_heuristic_scale: 1.5,
            material_count_filtered: false,
            material_count_probabilities: vec![Probability(0.0); PIECE_COUNTS],
        }
    }
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
        let rules: Rules = toml::from_str(&text).map_err(|error| {
            let line = text[..error.span().map_or(0, |span| span.start)].matches('\n').count() + 1;
            Error::usage(format_args!("line {line}: {}", error.message().replace("f64", "a number")))
        })?;
        let model = rules.wdl_model_params_a.iter().chain(&rules.wdl_model_params_b);
        let problem = if rules.material_count_probabilities.len() != PIECE_COUNTS {
            "material_count_probabilities needs 33 numbers, for 0 to 32 pieces"
        } else if rules.material_min.0 > rules.material_max.0 {
            "material_min is above material_max"
        } else if rules.mom_target.0 == 0 || !rules.wdl_heuristic_scale.is_normal() {
            "mom_target and wdl_heuristic_scale must be numbers other than 0"
        } else if !model.into_iter().all(|parameter| parameter.is_finite()) {
            "the wdl_model_params must be finite"
        } else {
            return Ok(Self(rules));
        };
        Err(Error::usage(problem))
    }
}

impl Filter {
    /// Reads a TOML file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = crate::io::read_small_text(path).map_err(|fault| Error::from(fault).in_file(path.display()))?;
        text.parse().map_err(|error: Error| error.in_file(path.display()))
    }

    pub(super) fn needs_move(&self) -> bool {
        self.0.filter_tactical || self.0.filter_castling
    }

    /// Refuses a source that lacks what a rule looks at.
    pub(super) fn check_source(&self, source: Format, has_labels: bool) -> Result<(), Error> {
        let (rules, spec) = (&self.0, source.spec());
        let (has_moves, has_clocks) = (spec.holds(Feature::Moves), spec.holds(Feature::Clocks));
        let unmet = [
            (rules.filter_tactical && !has_moves, "the move", "filter_tactical = false"),
            (rules.filter_castling && !has_moves, "the move", "filter_castling = false"),
            (rules.min_ply.0 > 0 && !has_clocks, "the move number", "min_ply = 0"),
            (rules.wdl_filtered && !has_labels, "labels", "wdl_filtered = false"),
            (rules.max_eval_incorrectness.0 < u32::MAX && !has_labels, "labels", "no max_eval_incorrectness"),
        ];
        let (mut needs, fixes): (Vec<_>, Vec<_>) =
            unmet.into_iter().filter(|rule| rule.0).map(|(_, need, fix)| (need, fix)).unzip();
        needs.dedup();
        if needs.is_empty() {
            return Ok(());
        }
        let (needs, fixes) = (needs.join(" and "), fixes.join(" and "));
        Err(Error::usage(format_args!(
            "the filter needs {needs}, which {source} does not have; use a filter file with {fixes}"
        )))
    }

    /// Pairs the rules with a random number generator that depends on `key` alone.
    pub(super) fn active_filter(&self, key: [u64; 3]) -> ActiveFilter<'_> {
        let mut seed = [0; 32];
        seed.as_chunks_mut::<8>().0.iter_mut().zip(key).for_each(|(bytes, word)| *bytes = word.to_le_bytes());
        let rules = &self.0;
        let is_random = rules.random_fen_skipping || rules.wdl_filtered || rules.material_count_filtered;
        let has_later_rules = is_random || rules.max_eval_incorrectness.0 < u32::MAX;
        ActiveFilter { rules, has_later_rules, rng: ChaCha8Rng::from_seed(seed) }
    }
}

pub(super) struct ActiveFilter<'a> {
    rules: &'a Rules,
    has_later_rules: bool,
    rng: ChaCha8Rng,
}

impl ActiveFilter<'_> {
    /// The first rule that drops the entry. A rule passes an entry that lacks what it looks at.
    #[inline(always)]
    pub(super) fn reason_to_drop(&mut self, kernel: impl Kernel, entry: &Entry) -> Option<SummaryNote> {
        use SummaryNote::{Castling, Check, EarlyPly, FewPieces, LargeScore, Tactical};
        static REASONS: [Option<SummaryNote>; 7] =
            [Some(EarlyPly), Some(LargeScore), Some(FewPieces), Some(Tactical), Some(Check), Some(Castling), None];
        let (rules, position) = (self.rules, &entry.position);
        // All six rules are tested, which takes less time than a branch on each.
        let are_broken = [
            position.ply() < rules.min_ply.0,
            entry.score.is_some_and(|score| u32::from(score.centipawns().unsigned_abs()) >= rules.max_eval.0),
            position.occupied().len() < rules.min_pieces.0,
            rules.filter_tactical & entry.mv.is_some_and(|mv| position.is_capture(mv) | mv.promotion().is_some()),
            rules.filter_check & position.board().is_in_check(kernel, position.side_to_move()),
            rules.filter_castling & entry.mv.is_some_and(|mv| mv.is_castling()),
        ];
        let flags = are_broken.into_iter().rfold(1, |flags, is_broken| 2 * flags + u32::from(is_broken));
        let reason = REASONS[flags.trailing_zeros() as usize];
        if self.has_later_rules { reason.or_else(|| self.later_reason(entry)) } else { reason }
    }

    /// The first rule that drops the entry, among those that come last and are off by default.
    fn later_reason(&mut self, entry: &Entry) -> Option<SummaryNote> {
        let (rules, pieces) = (self.rules, entry.position.occupied().len());
        let labels = entry.score.map(Score::centipawns).map(i32::from).zip(entry.result);
        Some(if rules.random_fen_skipping && self.chance(rules.random_fen_skip_probability.0) {
            SummaryNote::Random
        } else if rules.wdl_filtered
            && labels.is_some_and(|(score, result)| self.chance(1.0 - rules.likelihood(entry, score, result)))
        {
            SummaryNote::UnlikelyResult
        } else if rules.material_count_filtered && self.chance(rules.material_count_probabilities[pieces as usize].0) {
            SummaryNote::Material
        } else if labels.is_some_and(|(score, result)| incorrectness(score, result) > rules.max_eval_incorrectness.0) {
            SummaryNote::WrongScore
        } else {
            return None;
        })
    }

    fn chance(&mut self, probability: f64) -> bool {
        f64::from(self.rng.next_u32()) < probability * 2f64.powi(32)
    }
}

/// How far a score lies on the wrong side of zero for its result.
fn incorrectness(score: i32, result: Outcome) -> u32 {
    match result {
        Outcome::WhiteWins => score.min(0),
        Outcome::BlackWins => score.max(0),
        Outcome::Draw => score,
    }
    .unsigned_abs()
}

impl Rules {
    /// The chance of `result`, by two logistic curves whose centre and width are cubics in the material.
    fn likelihood(&self, entry: &Entry, score: i32, result: Outcome) -> f64 {
        let values = Piece::ALL.into_iter().zip([1, 3, 3, 5, 9]);
        let material: u32 = values.map(|(piece, value)| entry.position.pieces(piece).len() * value).sum();
        let material =
            f64::from(material.clamp(self.material_min.0, self.material_max.0)) / f64::from(self.mom_target.0);
        let cubic = |coefficients: [f64; 4]| coefficients.into_iter().fold(0.0, |sum, next| sum * material + next);
        let (centre, width) =
            (cubic(self.wdl_model_params_a), cubic(self.wdl_model_params_b) * self.wdl_heuristic_scale);
        let wins = |side: Color| {
            let score = f64::from(if side == Color::White { score } else { -score });
            1.0 / (1.0 + ((centre - score) / width).exp())
        };
        match result {
            Outcome::WhiteWins => wins(Color::White),
            Outcome::BlackWins => wins(Color::Black),
            Outcome::Draw => 1.0 - wins(Color::White) - wins(Color::Black),
        }
    }
}
