//! Turns the HTML of a signature into one line of Rust, without what a caller cannot depend on.

use std::sync::LazyLock;

use regex_lite::Regex;

/// Patterns and their replacements, applied in order.
const REWRITES: &[(&str, &str)] = &[
    // Rustdoc's own controls: the toggle of a long declaration, and the mark of a notable trait.
    (r"<summary.*?</summary>|ⓘ", ""),
    (r"</?div[^>]*>", " "),
    (r"<[^>]*>", ""),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&#39;", "'"),
    ("&quot;", "\""),
    ("&amp;", "&"),
    (r"//.*", ""),
    // Line breaks, and the trailing commas that come with them.
    (r"\s+", " "),
    (r"\( ", "("),
    (r",? \)", ")"),
    (r", \}", " }"),
    (r"^ |,? ?$", ""),
    // Whether private fields have names.
    (r"\(/\* private fields \*/\)(.*);", "$1 { /* private fields */ }"),
    // A constant's value, where that names a hidden item.
    (r" = Self::__\w+$", ""),
    // The module path of a hidden item, which rustdoc prints as the source spells it.
    (r"(\$?crate|\bsuper)(::[a-z_][a-z_0-9]*)*::", ""),
];

/// The code in a fragment of rustdoc's HTML.
pub fn code(html: &str) -> String {
    static COMPILED: LazyLock<Vec<(Regex, &str)>> =
        LazyLock::new(|| REWRITES.iter().map(|&(pattern, replacement)| (regex(pattern), replacement)).collect());
    static PARAMETER_NAME: LazyLock<Regex> = LazyLock::new(|| regex(r"(\(|, )[a-z_][a-z_0-9]*: "));

    let rewrite =
        |text: String, (pattern, replacement): &(Regex, &str)| pattern.replace_all(&text, *replacement).into();
    let code = COMPILED.iter().fold(html.to_owned(), rewrite);
    let is_function = code.split(['(', '{']).next().is_some_and(|head| head.contains("fn "));
    if is_function { PARAMETER_NAME.replace_all(&code, "$1").into() } else { code }
}

/// Compiles a pattern that is written in this program.
pub fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}
