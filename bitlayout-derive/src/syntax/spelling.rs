//! Suggests and lists names in error messages.

/// The name in `known` that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let scored = known.map(|known| (strsim::damerau_levenshtein(&word, known), known));
    scored.filter(|(distance, known)| *distance <= known.len().div_ceil(3)).min().map(|(_, known)| known)
}

/// Joins `words`, each in backticks.
pub fn quoted<'a>(words: impl Iterator<Item = &'a str>, separator: &str) -> String {
    words.map(|word| format!("`{word}`")).collect::<Vec<_>>().join(separator)
}
