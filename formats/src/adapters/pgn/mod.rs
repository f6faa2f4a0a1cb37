//! Portable Game Notation, with the scores that engines and Lichess put in comments.

mod comment;
mod framing;
mod lexer;
mod read;
mod scoring;
#[cfg(test)]
mod tests;
mod usual;
mod write;

use self::framing::{filler_len, game_len, resync, separator, title_len, whole_len};
use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Paragraphs, Record, Spec, Unit};
use crate::error::Fault;
use crate::kernel::Kernel;

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "pgn",
        extensions: &["pgn"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME
            .and(Feature::EmptyGames)
            .and(Feature::Remarks)
            .and(Feature::EitherSide)
            .and(Feature::OpenSide),
        needs: Needs::Nothing,
        framing: Framing::Paragraphs(&Paragraphs {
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
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        read::game::<true>(kernel, bytes, batch)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        write::game(kernel, record, out);
        Ok(())
    }
}
