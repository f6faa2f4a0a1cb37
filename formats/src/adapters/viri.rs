//! viriformat: a run of games, each a marlinformat board and its scored moves.

use bitlayout::{BitLayout, Diagram, Dump};

use crate::adapters::codec::{Batch, Codec, Features, Framing, Needs, Record, Spec, Unit, Wire, binary};
use crate::adapters::marlin::PackedBoard;
use crate::chess::{self, PROMOTIONS, Score, square};
use crate::error::Fault;
use crate::kernel::Kernel;

const END: [u8; 4] = [0; 4];

/// A game.
#[derive(BitLayout, Clone, Debug, PartialEq, Eq)]
#[layout(order = lsb)]
pub struct Game {
    /// The first position, and the result.
    pub start: PackedBoard,
    /// The moves, ended by four zero bytes.
    #[layout(terminator = END)]
    pub plies: Vec<Ply>,
}

/// A move and a score.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 4, order = lsb)]
pub struct Ply {
    /// The move that was played.
    pub mv: Move,
    /// Centipawns for White, before the move.
    pub score: i16,
}

/// A move.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 16, order = lsb, packed = MoveBits)]
pub struct Move {
    /// A square: a1 is 0, b1 is 1, h8 is 63.
    #[layout(bits = 6)]
    pub from: u8,
    /// For castling, the rook's square.
    #[layout(bits = 6)]
    pub to: u8,
    /// Knight 0, bishop 1, rook 2, queen 3; only a promotion uses it.
    #[layout(bits = 2)]
    pub promotion: u8,
    /// What sort of move it is.
    pub kind: MoveKind,
}

/// What sort of move it is.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 2)]
#[allow(missing_docs)]
pub enum MoveKind {
    Plain = 0,
    EnPassant = 1,
    Castling = 2,
    Promotion = 3,
}

impl Move {
    #[inline(always)]
    fn pack(mv: chess::Move) -> Self {
        let kind = match mv.kind {
            chess::MoveKind::Plain => MoveKind::Plain,
            chess::MoveKind::EnPassant => MoveKind::EnPassant,
            chess::MoveKind::Castling => MoveKind::Castling,
            chess::MoveKind::Promotion(_) => MoveKind::Promotion,
        };
        Self { from: mv.from() as u8, to: mv.to() as u8, promotion: mv.promotion_index() as u8, kind }
    }

    #[inline(always)]
    fn unpack(self) -> chess::Move {
        use chess::MoveKind::{Castling, EnPassant, Plain, Promotion};
        const KINDS: [[chess::MoveKind; 4]; 4] = [
            [Plain; 4],
            [EnPassant; 4],
            [Castling; 4],
            [Promotion(PROMOTIONS[0]), Promotion(PROMOTIONS[1]), Promotion(PROMOTIONS[2]), Promotion(PROMOTIONS[3])],
        ];
        let kind = KINDS[self.kind as usize][usize::from(self.promotion)];
        chess::Move::new(square(self.from), square(self.to), kind)
    }
}

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "viri",
        extensions: &["vf", "viri"],
        unit: Unit::Game,
        features: Features::GAME,
        needs: Needs::Labels,
        framing: Framing::Scanned(binary::zero_ended_len::<PackedBoard>),
        resync: PackedBoard::find_next,
        wire: Some(Wire {
            diagram: Diagram::of::<Game>,
            dump: |bytes| Dump::of::<Game>(bytes),
            easily_mistaken: false,
        }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (header, start) = PackedBoard::read(kernel, bytes).map_err(|fault| fault.in_field("start"))?;
        binary::replay_plies::<PackedBoard, Ply>(
            bytes,
            &END,
            batch.replay(start, Some(header.result)),
            #[inline(always)]
            |replay, ply, _| {
                replay.play(ply.mv.unpack(), Some(Score::Centipawns(ply.score))).map_err(|fault| fault.in_field("mv"))
            },
        )
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        PackedBoard::pack(kernel, &record.first().position, 0, record.first().needed_result()?)?.encode_append(out)?;
        for (mv, row) in record.plies() {
            Ply { mv: Move::pack(mv), score: row.entry.needed_score()?.centipawns() }.encode_append(out)?;
        }
        out.extend(END);
        Ok(())
    }
}
