//! Framing and decoding for the formats whose game is a `start` and a terminated list of `plies`: viri and both montys.

use bitlayout::list::Listable;
use bitlayout::{BitLayout, BitReader, BorrowedLayout, List, Order};

use super::{Batch, Replay};
use crate::chess::{Outcome, Position};
use crate::error::{ErrorKind, RecordFault};
use crate::kernel::{Kernel, Portable};

/// How far to search for the end of a game before its moves are checked. Repair tries many false starts, and would
/// otherwise search all that follows each.
const FIRST_SEARCH_BYTES: usize = 64 << 10;

/// The wire types of a game in such a format, and their meaning in chess.
pub(crate) trait GameLayout {
    /// The owned form of the game. Decoding it names the field at which a truncated game ends.
    type Owned: BitLayout;
    type Game<'a>: BorrowedLayout<'a>;
    type Start: BitLayout;
    type Ply<'a>: BorrowedLayout<'a> + Listable<'a> + Clone;

    /// Zeroes the bits of a game that mean nothing, but that `Owned` may refuse.
    fn clear_unused(_: &mut [u8]) {}

    fn parts<'a>(game: Self::Game<'a>) -> (Self::Start, List<'a, Self::Ply<'a>>);

    fn start(kernel: impl Kernel, start: &Self::Start) -> Result<(Position, Outcome), RecordFault>;

    fn play(ply: Self::Ply<'_>, replay: &mut Replay<'_, impl Kernel>) -> Result<(), RecordFault>;
}

/// A value and the input after it, from which a caller of `peek` learns the value's length.
#[derive(BitLayout)]
#[layout(order = lsb)]
struct WithRest<'a, T>(T, #[layout(rest)] &'a [u8]);

#[inline(always)]
fn first<P: GameLayout>(bytes: &[u8]) -> Option<(P::Game<'_>, usize)> {
    let WithRest(game, rest) = WithRest::peek(bytes)?;
    Some((game, bytes.len() - rest.len()))
}

/// The length of the first game, if all of it is there.
pub(crate) fn len<P: GameLayout>(bytes: &[u8]) -> Option<usize> {
    first::<P>(bytes).map(|(_, len)| len)
}

/// Adds the game at the start of `bytes` to `batch`, and returns its length.
#[inline(always)]
pub(crate) fn decode<P: GameLayout>(
    kernel: impl Kernel,
    bytes: &[u8],
    batch: &mut Batch,
) -> Result<usize, RecordFault> {
    let mut search_bytes = FIRST_SEARCH_BYTES;
    loop {
        let near = &bytes[..bytes.len().min(search_bytes)];
        if let Some(len) = replay::<P>(kernel, near, batch) {
            return Ok(len);
        }
        let fault = first_fault::<P>(near, batch);
        if fault.kind() != ErrorKind::Truncated || near.len() == bytes.len() {
            return Err(fault);
        }
        batch.drop_unfinished();
        search_bytes *= 4;
    }
}

#[inline(always)]
fn replay<P: GameLayout>(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Option<usize> {
    let (game, len) = first::<P>(bytes)?;
    let (start, plies) = P::parts(game);
    let (position, result) = P::start(kernel, &start).ok()?;
    let mut replay = batch.replay(kernel, position, Some(result));
    for ply in plies {
        P::play(ply.ok()?, &mut replay).ok()?;
    }
    replay.finish();
    Some(len)
}

/// Finds why `replay` failed, and leaves the moves before that in `batch`. An illegal move is reported in preference to
/// a missing terminator.
#[cold]
#[inline(never)]
fn first_fault<P: GameLayout>(bytes: &[u8], batch: &mut Batch) -> RecordFault {
    batch.drop_unfinished();
    let mut reader = BitReader::new(bytes, Order::Lsb);
    if let Ok(start) = reader.read() {
        let mut replay = match P::start(Portable, &start) {
            Ok((position, result)) => batch.replay(Portable, position, Some(result)),
            Err(fault) => return fault.in_field("start"),
        };
        loop {
            let (index, at) = (replay.plies, reader.position());
            let fault = match reader.read() {
                Ok(ply) => match P::play(ply, &mut replay) {
                    Ok(()) => continue,
                    Err(fault) => fault.after_bits(at),
                },
                Err(error) if error.kind() == bitlayout::ErrorKind::Truncated => break,
                Err(error) => error.into(),
            };
            return fault.in_field(format_args!("plies[{index}]"));
        }
    }
    let mut bytes = bytes.to_vec();
    P::clear_unused(&mut bytes);
    let error = P::Owned::decode_prefix(&bytes).err();
    error.map_or_else(|| RecordFault::new(ErrorKind::Truncated, "the input ends inside the game"), RecordFault::from)
}
