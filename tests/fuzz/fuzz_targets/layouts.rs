//! Layouts that use the whole language, on both backends. The first byte picks one.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [layout, bytes @ ..] = input {
        let layouts = bitlayout_tests::zoo::all();
        layouts[usize::from(*layout) % layouts.len()](bytes);
    }
});
