//! The public dump type, which decodes values and records where their fields lie.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::api::traits::BorrowedLayout;
use crate::bits::Order;
use crate::cursor::{BitSlice, Trace, TraceNode};
use crate::driver::Driver;
use crate::error::Error;
use crate::protocol::Nested;
use crate::schema::own_order;

/// Each field's offset, bits and meaning in some bytes. Display it to see them.
///
/// If the bytes are damaged, the dump shows what was read and marks the field that failed.
///
/// ```
/// use bitlayout::{BitLayout, Dump};
///
/// #[derive(BitLayout)]
/// #[layout(bits = 8, order = msb)]
/// struct First {
///     /// Always 4.
///     #[layout(bits = 4)] version: u8,
///     #[layout(bits = 4)] length: u8,
/// }
///
/// assert_eq!(Dump::of::<First>(&[0x45]).to_string(), "\
/// byte.bit  bits  data  field    value
///      0       4  0100  version  4  ; Always 4.
///      0.4     4  0101  length   5
/// ");
/// ```
pub struct Dump<'a> {
    pub(super) bytes: &'a [u8],
    order: Order,
    position: u64,
    pub(super) base: u64,
    pub(super) nodes: Vec<TraceNode>,
    pub(super) notes: BTreeMap<String, String>,
    pub(super) error: Option<Error>,
    /// The path and the reason that were given to [`mark`](Self::mark).
    pub(super) fault: Option<(String, String)>,
}

impl<'a> Dump<'a> {
    /// The dump of a `T` at the start of `bytes`.
    pub fn of<T: BorrowedLayout<'a>>(bytes: &'a [u8]) -> Self {
        let mut dump = Self::new(bytes, own_order(T::__SCHEMA));
        dump.read::<T>("");
        dump
    }

    /// An empty dump, to be filled value by value as with a [`BitReader`](crate::BitReader).
    pub fn new(bytes: &'a [u8], order: Order) -> Self {
        Self { bytes, order, position: 0, base: 0, nodes: Vec::new(), notes: BTreeMap::new(), error: None, fault: None }
    }

    /// Reads the next value and shows it under `name`. Returns `None` once anything has failed.
    pub fn read<T: BorrowedLayout<'a>>(&mut self, name: &str) -> Option<T> {
        self.read_with(name, ())
    }

    /// Like [`read`](Self::read), with context.
    pub fn read_with<T: BorrowedLayout<'a, Ctx>, Ctx: Copy>(&mut self, name: &str, ctx: Ctx) -> Option<T> {
        if self.error.is_some() {
            return None;
        }
        let (first_byte, bit_offset) = (self.position / 8, self.position % 8);
        let input = BitSlice { bit_offset: bit_offset as u32, ..BitSlice::new(&self.bytes[first_byte as usize..]) };
        let codec = Nested(self.bytes, Some(ctx));
        let (read, trace) = Driver::native(self.order).trace::<T>(input, Trace::new(first_byte * 8), codec);
        let end = bit_offset + read.as_ref().map_or(0, |(_, bits)| *bits);
        let root = trace?.finish(name, bit_offset, end, read.is_ok());
        match root {
            TraceNode { children, .. } if name.is_empty() && root.value.is_empty() => self.nodes.extend(children),
            root => self.nodes.push(root),
        }
        self.position = first_byte * 8 + end;
        read.map_err(|mut error| {
            if !name.is_empty() {
                error.nest_in(format_args!("{name}"));
            }
            self.error = Some(error.offset_by(first_byte));
        })
        .ok()
        .map(|(value, _)| value)
    }

    /// Shows `note` beside the field with that path, such as `plies[3]`, in place of its doc comment.
    pub fn annotate(&mut self, path: &str, note: &str) {
        self.notes.insert(path.to_string(), note.to_string());
    }

    /// Marks the field with that path as bad, for a fault that the layout cannot see.
    pub fn mark(&mut self, path: &str, reason: &str) {
        self.fault = Some((path.to_string(), reason.to_string()));
    }

    /// Adds `bytes` to the offsets shown, for input that started that far into a larger whole.
    #[must_use]
    pub fn offset_by(mut self, bytes: u64) -> Self {
        self.base += bytes;
        self
    }

    /// The error that ended reading, if any. Its position counts from the start of the slice.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The total number of bits in the values that were read successfully.
    pub fn position(&self) -> u64 {
        self.position
    }
}

impl fmt::Debug for Dump<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dump").field("position", &self.position).field("error", &self.error).finish_non_exhaustive()
    }
}
