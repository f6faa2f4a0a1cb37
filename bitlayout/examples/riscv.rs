//! RV32I instructions: an enum whose tag is the opcode in the lowest seven bits.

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
    Store { #[layout(bits = 5)] low: u8, #[layout(bits = 3)] funct3: u8, base: Register, source: Register, #[layout(bits = 7)] high: i8 },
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
const PROGRAM: [(u32, &str); 6] = [
    (0xffb5_8513, "addi a0, a1, -5"),
    (0x4073_02b3, "sub t0, t1, t2"),
    (0x1234_5537, "lui a0, 0x12345"),
    (0xfea1_2623, "sw a0, -20(sp)"),
    (0x0081_2503, "lw a0, 8(sp)"),
    (0x0000_0073, "ecall"),
];

fn main() -> Result<(), Error> {
    for (word, source) in PROGRAM {
        println!("{source:16} {:?}", Instruction::from_bits(word)?);
    }
    Ok(())
}

#[test]
fn reads_what_the_assembler_wrote() {
    let [sp, t0, t1, t2, a0, a1] = [2, 5, 6, 7, 10, 11].map(Register);
    let expected = [
        Instruction::OpImm(Immediate { rd: a0, funct3: 0, rs1: a1, value: -5 }),
        Instruction::Op { rd: t0, funct3: 0, rs1: t1, rs2: t2, funct7: 0b010_0000 },
        Instruction::Lui { rd: a0, upper: 0x12345 },
        // -20 is -1 * 32 + 12.
        Instruction::Store { low: 12, funct3: 2, base: sp, source: a0, high: -1 },
        Instruction::Load(Immediate { rd: a0, funct3: 2, rs1: sp, value: 8 }),
        Instruction::Other(0b111_0011, 0),
    ];
    for ((word, source), instruction) in PROGRAM.into_iter().zip(expected) {
        assert_eq!(instruction.to_bits(), Ok(word), "{source}");
        assert_eq!(Instruction::decode(&word.to_le_bytes()), Ok(instruction), "{source}");
    }
}
