//! Bad layouts fail `cargo check`, with the messages in the `.stderr` files.

#[test]
fn bad_layouts_say_how_to_fix_them() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
