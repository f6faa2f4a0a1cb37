//! Files of no stated format, compressed, in archives or in UTF-16 too, and filter files.
#![no_main]

use bitlayout_tests::hostile;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    hostile::detection(input);
    hostile::archive(input);
    if let Ok(text) = str::from_utf8(input) {
        hostile::filter(text, include_bytes!("../../data/cases/extra-byte.vf"));
    }
});
