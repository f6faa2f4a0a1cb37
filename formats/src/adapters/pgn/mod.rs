//! Portable Game Notation, with the scores that engines and Lichess put in comments.

mod comment;
mod lexer;
mod read;
mod scoring;
mod write;

use self::lexer::{filler_len, game_len, resync, separator, title_len};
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
            whole_len: None,
            filler_len,
            title_len,
            separator,
            may_have_scores: |bytes| memchr::memchr(b'{', bytes).is_some(),
        }),
        resync,
        wire: None,
    };

    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        read::game(bytes, batch)
    }

    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        write::game(record, out);
        Ok(())
    }
}
