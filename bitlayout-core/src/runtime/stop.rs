//! How a run of a cursor ends.

/// A failure. The cursor keeps the details.
///
/// It must stay empty. In an [`Outcome`], a payload would share the first bytes of the value, and
/// the optimiser would then move an array there in pieces.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// All that a fast cursor keeps of why it stopped.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Cause {
    /// The data is bad, or the output is full.
    #[default]
    Invalid,
    /// More input might have helped.
    Starved,
    /// The data may be sound, but only a careful cursor can tell.
    NoQuickWay,
}

pub type Outcome<T> = Result<T, Stop>;
