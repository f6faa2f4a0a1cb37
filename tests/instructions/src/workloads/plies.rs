//! viriformat's move and score: bit fields in one 32-bit word. The layout is declared again here, so that these
//! workloads do not need `formats`.

use std::hint::black_box;

use bitlayout::{BitLayout, FixedLayout};

use crate::callgrind::counted;

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bytes = 4, order = lsb)]
struct Ply {
    mv: Move,
    score: i16,
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 16, order = lsb)]
#[rustfmt::skip]
struct Move {
    #[layout(bits = 6)] from: u8,
    #[layout(bits = 6)] to: u8,
    #[layout(bits = 2)] promotion: u8,
    kind: MoveKind,
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 2)]
enum MoveKind {
    Plain = 0,
    EnPassant = 1,
    Castling = 2,
    Promotion = 3,
}

/// Random plies, and the bytes of each.
fn sample() -> (Vec<Ply>, Vec<[u8; 4]>) {
    let mut rng = fastrand::Rng::with_seed(1);
    let kinds = [MoveKind::Plain, MoveKind::EnPassant, MoveKind::Castling, MoveKind::Promotion];
    let ply = |_| {
        let word = rng.u32(..);
        let [from, to, promotion, kind] = [word & 63, word >> 6 & 63, word >> 12 & 3, word >> 14 & 3].map(|n| n as u8);
        let mv = Move { from, to, promotion, kind: kinds[usize::from(kind)] };
        (Ply { mv, score: (word >> 16) as i16 }, word.to_le_bytes())
    };
    (0..8192).map(ply).unzip()
}

pub fn decode() {
    let (plies, bytes) = sample();
    let mut decoded = vec![plies[0]; plies.len()];
    counted(|| {
        for (ply, bytes) in decoded.iter_mut().zip(black_box(&bytes)) {
            *ply = Ply::from_bytes(bytes).unwrap();
        }
    });
    assert_eq!(decoded, plies);
}

pub fn encode() {
    let (plies, bytes) = sample();
    let mut encoded = vec![[0; 4]; plies.len()];
    counted(|| {
        for (bytes, ply) in encoded.iter_mut().zip(black_box(&plies)) {
            *bytes = ply.to_bytes().unwrap();
        }
    });
    assert_eq!(encoded, bytes);
}
