//! RV32I instructions: an enum whose tag is the opcode in the lowest seven bits, and immediates in pieces.

use bitlayout::{BitLayout, Error, WordLayout};

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 5)]
struct Register(#[layout(bits = 5)] u8);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 32, order = lsb, tag_bits = 7)]
#[rustfmt::skip]
enum Instruction {
    #[layout(tag = 0b011_0011)]
    Op { rd: Register, #[layout(bits = 3)] funct3: u8, rs1: Register, rs2: Register, #[layout(bits = 7)] funct7: u8 },
    #[layout(tag = 0b001_0011)]
    OpImm(Immediate),
    #[layout(tag = 0b000_0011)]
    Load(Immediate),
    #[layout(tag = 0b010_0011)]
    Store {
        #[layout(span = [7..=11, 25..=31])] offset: i16,
        #[layout(span = 12..=14)] funct3: u8,
        #[layout(span = 15..=19)] base: Register,
        #[layout(span = 20..=24)] source: Register,
    },
    #[layout(tag = 0b110_0011)]
    Branch {
        /// The offset in steps of two bytes, as bit 0 of the immediate is not stored.
        #[layout(span = [8..=11, 25..=30, 7, 31])] steps: i16,
        #[layout(span = 12..=14)] funct3: u8,
        #[layout(span = 15..=19)] rs1: Register,
        #[layout(span = 20..=24)] rs2: Register,
    },
    #[layout(tag = 0b110_1111)]
    Jal {
        #[layout(span = 7..=11)] rd: Register,
        /// The offset in steps of two bytes, as in a branch.
        #[layout(span = [21..=30, 20, 12..=19, 31])] steps: i32,
    },
    #[layout(tag = 0b011_0111)]
    Lui { rd: Register, #[layout(bits = 20)] upper: u32 },
    #[layout(other)]
    Other(u8, #[layout(bits = 25)] u32),
}

/// What follows the opcode in an I-type instruction.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 25, order = lsb)]
struct Immediate {
    rd: Register,
    #[layout(bits = 3)]
    funct3: u8,
    rs1: Register,
    #[layout(bits = 12)]
    value: i16,
}

/// Assembled by GNU as 2.40.
const PROGRAM: [(u32, &str); 12] = [
    (0xffb5_8513, "addi a0, a1, -5"),
    (0x4073_02b3, "sub t0, t1, t2"),
    (0x1234_5537, "lui a0, 0x12345"),
    (0xfea1_2623, "sw a0, -20(sp)"),
    (0x7ea1_2fa3, "sw a0, 2047(sp)"),
    (0x80b5_0063, "beq a0, a1, -4096"),
    (0x2a62_95e3, "bne t0, t1, 2730"),
    (0x8000_00ef, "jal ra, -1048576"),
    (0x2aba_a0ef, "jal ra, 699050"),
    (0x0010_006f, "jal zero, 2048"),
    (0x0081_2503, "lw a0, 8(sp)"),
    (0x0000_0073, "ecall"),
];

fn main() -> Result<(), Error> {
    for (word, source) in PROGRAM {
        println!("{source:18} {:?}", Instruction::from_bits(word)?);
    }
    Ok(())
}

#[test]
fn reads_what_the_assembler_wrote() {
    let [zero, ra, sp, t0, t1, t2, a0, a1] = [0, 1, 2, 5, 6, 7, 10, 11].map(Register);
    let expected = [
        Instruction::OpImm(Immediate { rd: a0, funct3: 0, rs1: a1, value: -5 }),
        Instruction::Op { rd: t0, funct3: 0, rs1: t1, rs2: t2, funct7: 0b010_0000 },
        Instruction::Lui { rd: a0, upper: 0x12345 },
        Instruction::Store { offset: -20, funct3: 2, base: sp, source: a0 },
        Instruction::Store { offset: 2047, funct3: 2, base: sp, source: a0 },
        Instruction::Branch { steps: -4096 / 2, funct3: 0, rs1: a0, rs2: a1 },
        Instruction::Branch { steps: 2730 / 2, funct3: 1, rs1: t0, rs2: t1 },
        Instruction::Jal { rd: ra, steps: -1_048_576 / 2 },
        Instruction::Jal { rd: ra, steps: 699_050 / 2 },
        Instruction::Jal { rd: zero, steps: 2048 / 2 },
        Instruction::Load(Immediate { rd: a0, funct3: 2, rs1: sp, value: 8 }),
        Instruction::Other(0b111_0011, 0),
    ];
    for ((word, source), instruction) in PROGRAM.into_iter().zip(expected) {
        assert_eq!(instruction.to_bits(), Ok(word), "{source}");
        assert_eq!(Instruction::decode(&word.to_le_bytes()), Ok(instruction), "{source}");
    }
}
