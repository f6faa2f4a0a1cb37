//! The commands of `chessfmt`, as functions.
//!
//! Every command streams, and checks every move and position. A command with several inputs takes an iterator, so that
//! each file is opened only when its turn comes. The output and the first error are the same with any number of
//! threads; `None` means one for each core.
//!
//! ```
//! use formats::tools::{self, Options};
//! use formats::{Format, Reader, Writer};
//!
//! let input = Reader::new("example.pgn", &b"1. e4 {+0.31/20} 1-0"[..], None);
//! let mut text = Vec::new();
//! tools::convert([input], Writer::new("memory", &mut text, Format::Text), &Options::default())?;
//! assert_eq!(text, b"rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1 | 31 | 1.0\n");
//! # Ok::<(), formats::Error>(())
//! ```

mod convert;
mod dedup;
mod dedup_set;
mod explain;
mod external_sort;
mod filter;
mod pipeline;
mod plan;
mod repair;
mod scratch;
mod shuffle;
mod stats;
mod summary;

pub use convert::{Options, convert, validate};
pub use dedup::dedup;
pub use explain::{Explanation, explain};
pub use filter::Filter;
pub use repair::{Damage, repair};
pub use scratch::Scratch;
pub use shuffle::shuffle;
pub use stats::{Stats, stats};
pub use summary::Summary;
