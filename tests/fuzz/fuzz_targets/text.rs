//! The text formats.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| fuzz::run(input, true));
