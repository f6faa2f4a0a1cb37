//! Hoover's planes, beside `pext` and `pdep` by hand with the same checks.

use formats::Game;

#[cfg(not(target_arch = "x86_64"))]
pub fn run(_: &[Game]) {
    println!("\nThe hoover baseline needs x86-64.");
}

#[cfg(target_arch = "x86_64")]
pub fn run(games: &[Game]) {
    use std::cell::RefCell;

    use formats::hoover;

    use super::measure::compare;

    if !(is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt"))
    {
        return println!("\nThe hoover baseline needs AVX2 and BMI2.");
    }
    // SAFETY: the features that it enables were found just above.
    let pack = |positions: &[by_hand::Position], bytes: &mut Vec<u8>| unsafe { by_hand::pack_all(positions, bytes) };
    // SAFETY: as for `pack`.
    let unpack =
        |bytes: &[u8], positions: &mut Vec<by_hand::Position>| unsafe { by_hand::unpack_all(bytes, positions) };

    let mut ours: Vec<_> = games.iter().flat_map(Game::entries).map(|entry| entry.position).collect();
    let (mut bytes, mut theirs, mut again) = (Vec::new(), Vec::new(), Vec::new());
    hoover::pack_all(&ours, &mut bytes);
    unpack(&bytes, &mut theirs).unwrap();
    pack(&theirs, &mut again);
    assert!(again == bytes, "the baseline is wrong");

    let out = RefCell::new(again);
    let into_empty = |fill: &dyn Fn(&mut Vec<u8>)| {
        out.borrow_mut().clear();
        fill(&mut out.borrow_mut());
    };
    compare(
        "Hoover, pack",
        ours.len(),
        &mut [
            ("by hand", &mut || into_empty(&|out| pack(&theirs, out))),
            ("formats", &mut || into_empty(&|out| hoover::pack_all(&ours, out))),
        ],
    );
    compare(
        "Hoover, unpack and validate",
        ours.len(),
        &mut [
            ("by hand", &mut || {
                theirs.clear();
                unpack(&bytes, &mut theirs).unwrap();
            }),
            ("formats", &mut || {
                ours.clear();
                hoover::unpack_all(&bytes, &mut ours).unwrap();
            }),
        ],
    );
}

#[cfg(target_arch = "x86_64")]
mod by_hand {
    use std::arch::x86_64::{_pdep_u64, _pext_u64};

    use formats::cozy_chess::{self as cozy, BitBoard, Color, Square};

    const RANKS: [u64; 2] = [0xff, 0xff << 56];

    /// A position as `formats` holds it: planes for Black, for R Q K, for N B K and for P B Q, then the rest.
    #[derive(Clone, Copy)]
    pub struct Position {
        planes: [u64; 4],
        castling: u64,
        black_to_move: bool,
        /// The square of the pawn that has just made a double step, or 64.
        passed: u8,
        _clocks: [u16; 2],
    }

    #[inline(always)]
    fn is_attacked([_, a, b, c]: [u64; 4], king: u64, black: bool, enemies: u64, occupied: u64) -> bool {
        let (square, occupied) = (Square::index(king.trailing_zeros() as usize % 64), BitBoard(occupied));
        let attackers = cozy::get_rook_moves(square, occupied).0 & a & !b
            | cozy::get_bishop_moves(square, occupied).0 & c & (a | b)
            | cozy::get_knight_moves(square).0 & b & !a & !c
            | cozy::get_king_moves(square).0 & a & b
            | cozy::get_pawn_attacks(square, if black { Color::Black } else { Color::White }).0 & c & !a & !b;
        attackers & enemies != 0
    }

    #[inline(never)]
    fn capturable(position: &Position) -> u64 {
        let [black, a, b, c] = position.planes;
        let (occupied, pawn) = (a | b | c, 1u64 << position.passed);
        let (ours, target) = if position.black_to_move { (black, pawn >> 8) } else { (occupied ^ black, pawn << 8) };
        let takers = (pawn << 1 | pawn >> 1) & 0xff << (position.passed & 56) & ours & c & !a & !b;
        let is_safe = |taker: Square| {
            let after = occupied ^ taker.bitboard().0 ^ pawn ^ target;
            !is_attacked(position.planes, a & b & ours, position.black_to_move, occupied ^ ours ^ pawn, after)
        };
        if BitBoard(takers).iter().any(is_safe) { pawn } else { 0 }
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    pub fn pack_all(positions: &[Position], out: &mut Vec<u8>) {
        for position in positions {
            let [black, a, b, c] = position.planes;
            let (occupied, passed) = (a | b | c, if position.passed < 64 { capturable(position) } else { 0 });
            let waiting = a & b & !black & u64::from(position.black_to_move).wrapping_neg();
            let planes = [
                (c | a & b) ^ waiting ^ passed,
                a ^ waiting,
                (b ^ c & !a | position.castling) ^ waiting ^ passed,
                black | passed,
            ];
            let mut record = [0; 24];
            record[..8].copy_from_slice(&occupied.to_le_bytes());
            for (bytes, plane) in record[8..].as_chunks_mut().0.iter_mut().zip(planes) {
                *bytes = (_pext_u64(plane, occupied) as u32).to_le_bytes();
            }
            out.extend_from_slice(&record);
        }
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    pub fn unpack_all(bytes: &[u8], out: &mut Vec<Position>) -> Option<()> {
        for record in bytes.chunks(24) {
            let record: &[u8; 24] = record.try_into().ok()?;
            let occupied = u64::from_le_bytes(*record.first_chunk()?);
            let plane = |k: usize| u64::from(u32::from_le_bytes(record[8..].as_chunks().0[k]));
            if occupied.count_ones() > 32 || (plane(0) | plane(1) | plane(2) | plane(3)) >> occupied.count_ones() != 0 {
                return None;
            }
            let (p0, p1) = (_pdep_u64(plane(0), occupied), _pdep_u64(plane(1), occupied));
            let (p2, p3) = (_pdep_u64(plane(2), occupied), _pdep_u64(plane(3), occupied));
            let special = occupied & !(p0 | p1 | p2);
            let (waiting, passed, castling) = (special & !p3, special & p3, !p0 & p1 & p2);
            let black_to_move = waiting != 0;
            let black = p3 ^ passed & u64::from(black_to_move).wrapping_neg();
            let kings = p0 & p1 & p2 | waiting;
            let planes = [black, p1 | waiting, (p0 ^ p2) & !p1 | kings, p0 & !kings | passed];
            let sides = [occupied ^ black, black];
            let pawns = p0 & !p1 & p2;
            if (kings & sides[0]).count_ones() != 1
                || (kings & black).count_ones() != 1
                || pawns & (RANKS[0] | RANKS[1]) != 0
            {
                return None;
            }
            let mover = if black_to_move { black } else { sides[0] };
            if is_attacked(planes, kings & !mover, !black_to_move, mover, occupied) {
                return None;
            }
            if castling != 0 {
                for (side, rank) in sides.into_iter().zip(RANKS) {
                    let (rooks, king) = (castling & side, kings & side);
                    let is_away = (rooks & !rank != 0) | (rooks != 0) & (king & rank == 0);
                    if is_away || (rooks & (king - 1)).count_ones() > 1 || (rooks & !(king - 1)).count_ones() > 1 {
                        return None;
                    }
                }
            }
            if passed != 0 {
                let (rank, behind) = if black_to_move {
                    (0xff << 24, passed >> 8 | passed >> 16)
                } else {
                    (0xff << 32, passed << 8 | passed << 16)
                };
                if passed.count_ones() > 1 || passed & rank == 0 || behind & occupied != 0 {
                    return None;
                }
            }
            out.push(Position {
                planes,
                castling,
                black_to_move,
                passed: passed.trailing_zeros() as u8,
                _clocks: [0, 1],
            });
        }
        Some(())
    }
}
