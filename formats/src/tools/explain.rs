//! The `explain` command, which shows one record field by field.

use std::fmt::{self, Write};
use std::num::NonZeroU64;

use cozy_chess::Color;

use super::summary::counted;
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Link, Row};
use crate::chess::{Position, picture};
use crate::error::{Error, RecordFault};
use crate::io::{Chunk, Incidents, InputPart, Reader};

/// How far past a fault a dump goes in a record that has no end.
const BYTES_PAST_FAULT: usize = 64 << 10;

/// A record's fields and its board. Display it to see them.
#[derive(Debug)]
pub struct Explanation {
    text: String,
    damage: Option<Error>,
}

impl Explanation {
    /// Fails if the record is damaged. The text then shows what was read, and marks the bad field.
    pub fn verdict(self) -> Result<(), Error> {
        self.damage.map_or(Ok(()), Err)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Explains a game or position, counted from 1. The records before it are not checked if their ends can be found
/// without decoding them. In a directory or an archive, the count goes on from file to file.
pub fn explain(mut input: Reader<'_>, record: NonZeroU64) -> Result<Explanation, Error> {
    let mut before = 0;
    while let Some(mut part) = input.next_part(&mut Incidents::default())? {
        if let Some(explanation) = find(&mut part, record.get() - before)? {
            return Ok(explanation);
        }
        before += part.progress.records;
    }
    let noun = input.format().spec().unit.noun();
    let count = counted(before, noun);
    Err(Error::usage(format_args!("there is no {noun} {record}, as the file has {count}")).in_file(input.name()))
}

fn find(input: &mut InputPart<'_>, record: u64) -> Result<Option<Explanation>, Error> {
    let (format, mut chunk, mut batch) = (input.format(), Chunk::default(), Batch::default());
    // A bad record is what is most worth explaining.
    input.chunks.settings.skips_bad = false;
    batch.settings = input.chunks.settings;
    let (framing, noun) = (format.spec().framing, format.spec().unit.noun());
    while input.chunks.next(&mut chunk) {
        loop {
            chunk.at += framing.filler_len(&chunk.bytes[chunk.at..]);
            let (start, rest) = (chunk.at, &chunk.bytes[chunk.at..]);
            if rest.is_empty() {
                break;
            }
            if input.progress.records + chunk.records + 1 == record {
                let offset = chunk.offset + start as u64;
                let (body, fault) = describe(format, rest, offset, &mut batch);
                let text = format!("{}: {format} {noun} {record}, at byte {offset}\n\n{body}", input.progress.name);
                let damage = fault.and_then(|fault| {
                    chunk.fail(fault.after(start));
                    input.progress.advance(chunk.end(format)).err()
                });
                return Ok(Some(Explanation { text, damage }));
            }
            match framing.record_len(rest).map_or_else(|| format.driver().decode_one(rest, &mut batch), Ok) {
                Ok(len) => (chunk.at, chunk.records) = (start + len, chunk.records + 1),
                Err(fault) => chunk.fail(fault.after(start)),
            }
        }
        input.progress.advance(chunk.end(format))?;
    }
    Ok(None)
}

fn describe(format: Format, bytes: &[u8], offset: u64, batch: &mut Batch) -> (String, Option<RecordFault>) {
    let decoded = format.driver().decode_one(bytes, batch);
    let len = match &decoded {
        Ok(len) => *len,
        Err(fault) => {
            format.spec().framing.record_len(bytes).unwrap_or(bytes.len().min(fault.byte() + BYTES_PAST_FAULT))
        }
    };
    let (mut fault, rows) = (decoded.err(), &batch.rows);
    let mut text = match &format.spec().wire {
        Some(wire) => {
            let mut cleared = bytes[..len].to_vec();
            (wire.clear_unused)(&mut cleared);
            let is_refused = |bytes| (wire.dump)(bytes).error().map(ToString::to_string);
            let needs_clearing = cleared != bytes[..len] && is_refused(&cleared) != is_refused(&bytes[..len]);
            let mut dump = (wire.dump)(if needs_clearing { &cleared } else { &bytes[..len] }).offset_by(offset);
            for (index, note) in rows.iter().map(ply_note).enumerate().filter_map(|(index, note)| Some((index, note?)))
            {
                dump.annotate(&(wire.move_path)(index), &note);
            }
            if let Some(fault) =
                fault.as_ref().filter(|fault| dump.error().is_none_or(|error| error.reason() != fault.reason()))
            {
                dump.mark(fault.field(), fault.reason());
            }
            dump.to_string() + if needs_clearing { "\nBits that mean nothing are shown as zeros.\n" } else { "" }
        }
        None => {
            let lines = String::from_utf8_lossy(&bytes[..len])
                .replace(|letter: char| letter.is_control() && !letter.is_whitespace(), "\u{fffd}");
            rows.iter()
                .filter_map(ply_note)
                .fold(lines.trim_end().to_owned() + "\n", |text, note| text + "  " + &note + "\n")
        }
    };
    if let Some(first) = rows.first() {
        draw(&mut text, if first.link == Link::Standalone { "Position" } else { "Start" }, &first.entry.position);
        if let Some(last) = rows.last().filter(|last| last.entry.mv.is_some() && last.link != Link::Standalone) {
            match last.entry.mv.and_then(|mv| last.entry.position.after(mv)) {
                Some(end) => draw(&mut text, if fault.is_some() { "Last read" } else { "End" }, &end),
                None if rows.len() > 1 => draw(&mut text, "Before the illegal move", &last.entry.position),
                None => {}
            }
        }
    } else if let Some(wire) = &format.spec().wire
        && let Some(board) = (wire.other_board)(bytes)
    {
        let dump = (wire.dump)(bytes);
        let reason = fault.take().map(|fault| fault.to_string()).unwrap_or_default();
        text = format!("{dump}\nThis board is no chess position: {reason}\n\n{}", picture(&board));
    }
    batch.notes.warnings().iter().for_each(|warning| _ = writeln!(text, "\nwarning: {warning}"));
    (text, fault)
}

/// The annotation of a row's move, such as `12... Nf6  -31 cp`.
fn ply_note(row: &Row) -> Option<String> {
    let (position, mv) = (&row.entry.position, row.entry.mv?);
    let dots = if position.side_to_move() == Color::White { "." } else { "..." };
    let score = row.entry.score.map(|score| format!("  {:+} cp", score.centipawns())).unwrap_or_default();
    Some(format!("{}{dots} {}{score}", position.fullmove_number(), position.san(mv).unwrap_or_else(|_| mv.to_string())))
}

fn draw(text: &mut String, title: &str, position: &Position) {
    *text += &format!("\n{title}: {position}\n\n{}", picture(position.board()));
}
