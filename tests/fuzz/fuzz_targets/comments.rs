//! The comments of one game of PGN, with braces between them.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| bitlayout_tests::hostile::comments(input));
