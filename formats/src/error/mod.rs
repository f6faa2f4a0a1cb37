//! The crate's public [`Error`], and the [`RecordFault`] that it is made from.
//!
//! A decoder sees only one record's bytes, so it reports a `RecordFault` with a field and an offset. The `io` layer
//! adds the file and the record's number, which makes an `Error`.

mod fault;
mod field;

use std::{fmt, io};

pub(crate) use fault::RecordFault;
pub(crate) use field::{WireField, field};

/// What went wrong, in which file, record and field.
///
/// An error displays as `games.vf: game 2, byte 80, plies[0].mv: e2e5 is illegal, as ...`.
#[derive(Debug)]
pub struct Error(Box<LocatedFault>);

#[derive(Debug)]
struct LocatedFault {
    fault: RecordFault,
    file: Option<String>,
    location: Option<Location>,
}

/// The position of a fault in its file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    /// What a record is called, such as `game`.
    pub(crate) noun: &'static str,
    pub(crate) record: u64,
    pub(crate) byte: u64,
    /// The line number, in a text format.
    pub(crate) line: Option<u64>,
}

/// The kinds of [`Error`] that a program may want to handle differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed.
    Io(io::ErrorKind),
    /// The input ends inside a record.
    Truncated,
    /// The data is damaged, or breaks the rules of chess.
    Invalid,
    /// The data is past one of the stated limits.
    TooLarge,
    /// The data is valid, but the output's format cannot hold it.
    CannotHold,
    /// The request must change, not the data: a format must be named, a label filled in, or a
    /// file allowed to be replaced.
    Usage,
}

/// A change to the request that would get past an [`Error`] or a warning, for `chessfmt` to put in terms of its flags.
/// The type is hidden, as it changes with those flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
#[non_exhaustive]
pub enum Remedy {
    /// Say which format the input is in.
    NameFormat,
    /// Allow the output to be replaced.
    Overwrite,
    /// Write only one record.
    WriteOne,
    /// Give a score for the positions that have none.
    FillScore,
    /// Give a result for the positions that have none.
    FillResult,
    /// Say whose side the scores are from.
    NameScoreSide,
    /// Go on past bad records.
    SkipBad,
}

impl Error {
    pub(crate) fn usage(reason: impl fmt::Display) -> Self {
        RecordFault::new(ErrorKind::Usage, reason).into()
    }

    pub(crate) fn io(file: impl fmt::Display, cause: io::Error) -> Self {
        Self::from(RecordFault::from(cause)).in_file(file)
    }

    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file = Some(file.to_string());
        self
    }

    pub(crate) fn at(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    pub(crate) fn file(&self) -> &str {
        self.0.file.as_deref().unwrap_or_default()
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.fault.kind()
    }

    /// What the caller could change, if that is clear.
    #[doc(hidden)]
    pub fn remedy(&self) -> Option<Remedy> {
        self.0.fault.remedy()
    }

    /// The number of the game or position in its file, from 1.
    pub fn record(&self) -> Option<u64> {
        self.0.location.map(|location| location.record)
    }

    /// The offset of the fault from the start of the data, after any decompression.
    pub fn byte(&self) -> Option<u64> {
        self.0.location.map(|location| location.byte)
    }

    /// The line of the fault in a text format, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.location?.line
    }
}

impl From<RecordFault> for Error {
    fn from(fault: RecordFault) -> Self {
        Self(Box::new(LocatedFault { fault, file: None, location: None }))
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        RecordFault::from(cause).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LocatedFault { fault, file, location } = &*self.0;
        if let Some(file) = file {
            write!(f, "{file}: ")?;
        }
        if let Some(Location { noun, record, byte, line }) = location {
            write!(f, "{noun} {record}, ")?;
            match (line, fault.bit()) {
                (Some(line), _) => write!(f, "line {line}")?,
                (None, 0) => write!(f, "byte {byte}")?,
                (None, bit) => write!(f, "byte {byte}, bit {bit}")?,
            }
            f.write_str(if fault.field().is_empty() { ": " } else { ", " })?;
        }
        fault.fmt(f)
    }
}

impl std::error::Error for Error {}
