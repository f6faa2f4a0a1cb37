//! The code that a layout adds to a `no_std` library, at `opt-level = "s"` with LTO.

use std::fs;
use std::process::Command;

use object::{Object, ObjectSection, SectionKind};

const MANIFEST: &str = concat!(
    "[package]\nname = 'subject'\nedition = '2024'\n[lib]\npath = 'lib.rs'\ncrate-type = ['cdylib']\n[workspace]\n",
    "[profile.release]\nopt-level = 's'\nlto = true\npanic = 'abort'\ncodegen-units = 1\n",
    "[dependencies]\nbitlayout = { default-features = false, path = '",
    env!("CARGO_MANIFEST_DIR"),
    "/../../bitlayout' }\n",
);

const DECLARATIONS: &str = "
    #![no_std]
    #![allow(unused)]
    use bitlayout::{BitLayout, FixedLayout};

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }

    #[derive(BitLayout)]
    #[layout(bits = 2)]
    enum Parity { None = 0, Even = 2, Odd = 3 }

    #[derive(BitLayout)]
    #[layout(bits = 32, order = lsb, packed = ControlBits)]
    struct Control {
        enable: bool,
        #[layout(bits = 3, pad_before = 3)] words: u8,
        #[layout(pad_before = 2)] parity: Parity,
        #[layout(bits = 12, pad_before = 5, pad_after = 4, range = 1..)] divider: u16,
    }

    #[derive(BitLayout)]
    #[layout(order = msb, magic = [0x7e])]
    struct Message<'a> {
        kind: u8,
        #[layout(prefix = u8)] body: &'a [u8],
        #[layout(checksum = sum, over = kind..=body)] sum: u8,
    }

    fn sum(bytes: &[u8]) -> u8 { bytes.iter().fold(0, |sum, byte| sum ^ byte) }
";

/// Each is the body of a function of `input`, `output` and `number`, and gives a `Result`.
const USES: [(&str, &str); 4] = [
    (
        "Decode, change and encode a 4-byte register",
        "let mut control = Control::decode(input)?; control.divider = number; control.encode_into(output)",
    ),
    (
        "The same with `to_bytes`",
        "let mut control = Control::decode(input)?; control.divider = number;
         let bytes = control.to_bytes()?; Ok(output.first_chunk_mut().map_or(0, |first| { *first = bytes; 4 }))",
    ),
    (
        "Change it in its packed form",
        "Ok(input.first_chunk().map_or(0, |bytes| ControlBits::from_bits(u32::from_le_bytes(*bytes)).with_divider(number).to_bits() as usize))",
    ),
    (
        "Decode, change and encode a message with a length and a checksum",
        "let mut message = Message::decode(input)?; message.kind = number as u8; message.encode_into(output)",
    ),
];

/// The bytes of code and constants.
fn size(root: &std::path::Path, body: &str, features: &str) -> u64 {
    let function = format!(
        "#[unsafe(no_mangle)] pub fn run(input: &[u8], output: &mut [u8], number: u16) -> isize {{
            let mut run = || -> Result<usize, bitlayout::Error> {{ {body} }};
            run().map_or_else(|error| -1 - error.kind() as isize, |len| len as isize)
        }}"
    );
    fs::write(root.join("lib.rs"), DECLARATIONS.to_owned() + &function).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--quiet", "--features", features]).current_dir(root);
    assert!(cargo.env("CARGO_TARGET_DIR", root.join("target")).status().unwrap().success());
    let name = format!("{}subject{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    let library = fs::read(root.join("target/release").join(name)).unwrap();
    let file = object::File::parse(&*library).unwrap();
    let is_counted = |section: &object::Section| {
        matches!(
            section.kind(),
            SectionKind::Text | SectionKind::ReadOnlyData | SectionKind::ReadOnlyString | SectionKind::Data
        ) && !section.name().unwrap().starts_with(".eh_frame")
    };
    file.sections().filter(is_counted).map(|section| section.size()).sum()
}

pub fn run() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("Cargo.toml"), MANIFEST).unwrap();
    let nothing = size(directory.path(), "Ok(number.into())", "");
    println!("\n| Bytes of code and constants | Default | `terse-errors` |\n|---|---:|---:|");
    for (title, body) in USES {
        let [full, terse] =
            ["", "bitlayout/terse-errors"].map(|features| size(directory.path(), body, features) - nothing);
        println!("| {title} | {full} | {terse} |");
    }
}
