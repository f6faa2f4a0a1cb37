//! A FEN or EPD record on each line.

use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Note, Record, Spec, Unit, lines};
use crate::chess::{fen, words};
use crate::error::Fault;
use crate::kernel::Kernel;

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "fen",
        extensions: &["fen", "epd"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::BOARD.and(Feature::Clocks),
        needs: Needs::Nothing,
        framing: Framing::Lines,
        resync: lines::resync_fen,
        wire: None,
    };

    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (line, len) = lines::first(bytes);
        let (mut position, operations) = fen::parse_prefix(words::unwrap(line))?;
        let (mut halfmove, mut fullmove) = (position.halfmove_clock(), position.fullmove_number());
        let (mut is_quoted, mut has_others) = (false, false);
        let is_end = |&byte: &u8| {
            is_quoted ^= byte == b'"';
            byte == b';' && !is_quoted
        };
        for operation in operations.split(is_end).map(<[u8]>::trim_ascii) {
            match operation {
                [] => {}
                [b'h', b'm', b'v', b'c', b' ' | b'\t', clock @ ..] => halfmove = fen::parse_clock(clock.trim_ascii())?,
                [b'f', b'm', b'v', b'n', b' ' | b'\t', clock @ ..] => fullmove = fen::parse_clock(clock.trim_ascii())?,
                _ if is_operation(operation) => has_others = true,
                [b'|', ..] => {
                    return Err(Fault::invalid("a score and a result follow the FEN, so the format is `text`"));
                }
                _ => return Err(Fault::unexpected(operation, "an EPD operation such as `bm e4;`")),
            }
        }
        position.set_clocks(halfmove, fullmove);
        batch.push_position(position, None, None);
        if has_others {
            batch.notes.count(Note::Operations);
        }
        Ok(len)
    }

    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        fen::write(&record.first().position, out);
        out.push(b'\n');
        Ok(())
    }
}

/// An opcode and its operands, a result in brackets, or a remark. A second FEN is none of these.
fn is_operation(text: &[u8]) -> bool {
    let opcode = text.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    let is_opcode =
        text[0].is_ascii_alphabetic() && opcode.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_opcode || matches!(text[0], b'[' | b'#')
}
