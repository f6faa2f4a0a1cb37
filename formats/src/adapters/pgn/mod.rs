//! The adapter for Portable Game Notation, with the scores that engines and Lichess put in comments.
//!
//! `framing` finds where games end. `read` turns the tokens of `lexer` into a game, and hands common text to
//! `fast_path`. `comment` parses the scores in one comment, and `scoring` assigns them to positions. `write` is the
//! encoder.

mod comment;
mod fast_path;
mod framing;
mod lexer;
mod read;
mod scoring;
#[cfg(test)]
mod tests;
mod write;

use self::framing::{filler_len, game_len, resync, separator, title_len, whole_len};
use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, MultiLine, Needs, RecordRows, Spec, Unit,
};
use crate::error::RecordFault;
use crate::kernel::Kernel;

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "pgn",
        extensions: &["pgn"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME
            .and(Feature::EmptyGames)
            .and(Feature::Remarks)
            .and(Feature::EitherSide)
            .and(Feature::InferredSide),
        needs: Needs::Nothing,
        framing: Framing::MultiLine(&MultiLine {
            record_len: game_len,
            whole_len: Some(whole_len),
            filler_len,
            title_len,
            separator,
            may_have_scores: |bytes| memchr::memchr(b'{', bytes).is_some(),
        }),
        resync,
        wire: None,
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        read::game::<true>(kernel, bytes, batch)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        write::game(kernel, record, out);
        Ok(())
    }
}
