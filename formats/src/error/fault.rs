//! An error inside a record, before the record's number and file are known.

use std::{fmt, io};

use super::{ErrorKind, Remedy, WireField};

/// A reason, a field path and an offset. Each caller on the way out adds its own part of the path and offset.
#[derive(Debug)]
pub(crate) struct RecordFault(Box<FaultData>);

#[derive(Debug)]
struct FaultData {
    kind: ErrorKind,
    /// The offset in bits, from the start of the outermost value that the fault has passed through so far.
    offset: u64,
    field: String,
    reason: String,
    remedy: Option<Remedy>,
    is_of_whole_file: bool,
}

/// The maximum number of input bytes that a message quotes.
const QUOTED_BYTES: usize = 80;

/// How messages name a zero byte, which cannot be quoted and is what a crash most often leaves in a file.
const ZERO_BYTE: &str = "a zero byte";

impl RecordFault {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, reason: impl fmt::Display) -> Self {
        let (field, reason) = (String::new(), reason.to_string());
        Self(Box::new(FaultData { kind, offset: 0, field, reason, remedy: None, is_of_whole_file: false }))
    }

    #[cold]
    pub(crate) fn invalid(reason: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Invalid, reason)
    }

    #[cold]
    pub(crate) fn cannot_hold(reason: impl fmt::Display) -> Self {
        Self::new(ErrorKind::CannotHold, reason)
    }

    #[cold]
    pub(crate) fn unexpected(found: &[u8], expected: &str) -> Self {
        if found.first() == Some(&0) {
            return Self::invalid(format_args!("expected {expected}, but found {ZERO_BYTE}"));
        }
        let shown = String::from_utf8_lossy(&found[..found.len().min(QUOTED_BYTES)]);
        let shown: String = shown.chars().map(|letter| if letter.is_control() { '\u{fffd}' } else { letter }).collect();
        match found.len() {
            0 => Self::invalid(format_args!("expected {expected}, but found nothing")),
            1..=QUOTED_BYTES => Self::invalid(format_args!("expected {expected}, but found `{shown}`")),
            _ => Self::invalid(format_args!("expected {expected}, but found `{shown}...`")),
        }
    }

    /// Records that the fault lies inside `field`.
    #[cold]
    pub(crate) fn in_field(mut self, field: impl fmt::Display) -> Self {
        let inner = &self.0.field;
        let dot = if inner.is_empty() || inner.starts_with('[') { "" } else { "." };
        self.0.field = format!("{field}{dot}{inner}");
        self
    }

    /// Like `in_field`, and moves the offset by that of the field.
    #[cold]
    pub(crate) fn at(self, field: WireField) -> Self {
        self.after_bits(field.offset()).in_field(field.name)
    }

    /// Records that the fault lies inside the field at which a decoder stopped.
    #[cold]
    pub(crate) fn within(self, error: &bitlayout::Error) -> Self {
        self.in_field(error.path()).after_bits(error.byte() * 8 + u64::from(error.bit()))
    }

    #[cold]
    pub(crate) fn after_bits(mut self, bits: u64) -> Self {
        self.0.offset += bits;
        self
    }

    /// Moves the offset on by `bytes`, for a fault in a value that starts that far into the enclosing one.
    #[cold]
    pub(crate) fn after(self, bytes: usize) -> Self {
        self.after_bits(bytes as u64 * 8)
    }

    /// Clears the offset, for a fault that arose in the output and is reported at a record of the input.
    #[cold]
    pub(crate) fn unplaced(mut self) -> Self {
        self.0.offset = 0;
        self
    }

    pub(crate) fn with_advice(mut self, advice: impl fmt::Display) -> Self {
        self.0.reason += &format!(" ({advice})");
        self
    }

    /// Adds that the fault's line has a zero byte, unless the message already says so.
    pub(crate) fn beside_zero_byte(self) -> Self {
        if self.reason().contains(ZERO_BYTE) {
            self
        } else {
            self.with_advice(format_args!("the line has {ZERO_BYTE}"))
        }
    }

    pub(crate) fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedy = Some(remedy);
        self
    }

    /// Marks a fault that shows the other records to be misread too, so that it is never skipped or repaired.
    pub(crate) fn of_whole_file(mut self) -> Self {
        self.0.is_of_whole_file = true;
        self
    }

    pub(crate) fn is_of_whole_file(&self) -> bool {
        self.0.is_of_whole_file
    }

    /// Whether an I/O error wraps a `RecordFault`.
    pub(crate) fn is_in(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|inner| inner.is::<Self>())
    }

    pub(crate) fn remedy(&self) -> Option<Remedy> {
        self.0.remedy
    }

    pub(crate) fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub(crate) fn byte(&self) -> usize {
        (self.0.offset / 8) as usize
    }

    pub(crate) fn bit(&self) -> u64 {
        self.0.offset % 8
    }

    pub(crate) fn field(&self) -> &str {
        &self.0.field
    }

    pub(crate) fn reason(&self) -> &str {
        &self.0.reason
    }
}

impl fmt::Display for RecordFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.field().is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", self.field(), self.reason())
    }
}

impl From<bitlayout::Error> for RecordFault {
    #[cold]
    fn from(error: bitlayout::Error) -> Self {
        let is_cut = error.kind() == bitlayout::ErrorKind::Truncated;
        Self::new(if is_cut { ErrorKind::Truncated } else { ErrorKind::Invalid }, error.reason()).within(&error)
    }
}

impl From<io::Error> for RecordFault {
    #[cold]
    fn from(cause: io::Error) -> Self {
        cause.downcast().unwrap_or_else(|cause| Self::new(ErrorKind::Io(cause.kind()), cause))
    }
}

/// Lets a stream fail with a `RecordFault`, which keeps its kind when it is converted back.
impl From<RecordFault> for io::Error {
    fn from(fault: RecordFault) -> Self {
        Self::other(fault)
    }
}

impl std::error::Error for RecordFault {}
