//! How the targets read an input: a byte for the format, a byte for what to do, and then the file.

use bitlayout_tests::hostile;
use formats::Format;

/// The formats that are text, or those that are not.
pub fn formats(is_text: bool) -> Vec<Format> {
    Format::all().iter().copied().filter(|format| format.is_text() == is_text).collect()
}

/// Holds a file to the laws of conversion, or to those of skipping, or of repair and explanation.
pub fn run(input: &[u8], is_text: bool) {
    let [format, action, file @ ..] = input else { return };
    let formats = formats(is_text);
    let format = formats[usize::from(*format) % formats.len()];
    match Format::all().get(usize::from(*action) % (Format::all().len() + 4)) {
        Some(&target) => _ = hostile::conversion(file, format, target),
        None if action % 2 == 1 => hostile::skipping(file, format),
        None => hostile::recovery(file, format),
    }
}
