//! Which attribute goes where, and what to say of one that is misplaced or misspelt.

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Field,
}

const ON_TYPES: &[&str] = &["bits", "bytes", "order", "endian", "magic", "validate", "ctx", "backend", "crate"];
const ON_FIELDS: &[&str] = &[
    "bits",
    "endian",
    "order",
    "pad_before",
    "pad_after",
    "at",
    "range",
    "none",
    "count",
    "prefix",
    "terminator",
    "rest",
    "when",
    "planes",
    "varint",
    "zigzag",
    "with",
    "args",
    "bytes",
    "byte_prefix",
    "fill",
    "computed",
    "checksum",
    "over",
    "until",
    "state",
    "next",
    "skip",
    "via",
    "scale",
    "bias",
    "magic",
    "pad_with",
    "align_before",
    "align_after",
    "span",
];

/// What other crates call the same thing.
const SYNONYMS: &[(&str, &str)] = &[
    ("align", "align_before"),
    ("assert", "validate"),
    ("bit", "span"),
    ("bit_order", "order"),
    ("bytes_read", "bytes"),
    ("calc", "computed"),
    ("cond", "when"),
    ("default", "other"),
    ("id", "tag"),
    ("id_pat", "tag"),
    ("id_type", "tag_bits"),
    ("if", "when"),
    ("ignore", "skip"),
    ("import", "ctx"),
    ("len", "count"),
    ("length", "count"),
    ("map", "via"),
    ("offset", "at"),
    ("pad", "pad_before"),
    ("pad_bits_after", "pad_after"),
    ("pad_bits_before", "pad_before"),
    ("pad_size_to", "bytes"),
    ("parse_with", "with"),
    ("read_all", "rest"),
    ("reader", "with"),
    ("size", "bits"),
    ("try_calc", "computed"),
    ("try_map", "via"),
    ("update", "computed"),
    ("width", "bits"),
];

impl Place {
    const ALL: [Self; 4] = [Self::Struct, Self::Enum, Self::Variant, Self::Field];

    fn keys(self) -> impl Iterator<Item = &'static str> {
        let (shared, own): (_, &[_]) = match self {
            Self::Struct => (ON_TYPES, &["accessors", "packed"]),
            Self::Enum => (ON_TYPES, &["tag_bits", "tag"]),
            Self::Variant => (&[], &["tag", "tag_bits", "other"]),
            Self::Field => (ON_FIELDS, &[]),
        };
        shared.iter().chain(own).copied()
    }

    fn name(self) -> &'static str {
        match self {
            Self::Struct => "a struct",
            Self::Enum => "an enum",
            Self::Variant => "a variant",
            Self::Field => "a field",
        }
    }

    pub fn takes(self, key: &str) -> bool {
        self.keys().any(|known| known == key)
    }

    /// Why `key` is not taken here, and what to write.
    pub fn refusal(self, key: &str) -> String {
        let homes: Vec<_> = Self::ALL.into_iter().filter(|place| place.takes(key)).map(Self::name).collect();
        match (self, key) {
            (Self::Field, "ctx") => {
                "`ctx` declares what a type needs; on a field, pass the values with `args(...)`".into()
            }
            (Self::Variant, "bits") => "a variant has no `bits`; write `tag_bits = N` for the width of its tag".into(),
            _ if !homes.is_empty() => {
                format!("`{key}` does not go on {}; move it to {}", self.name(), homes.join(" or "))
            }
            _ => {
                let synonym =
                    SYNONYMS.iter().find(|(foreign, own)| *foreign == key && self.takes(own)).map(|(_, own)| *own);
                match synonym.or_else(|| closest(key, self.keys())) {
                    Some(known) => format!("unknown attribute `{key}`; did you mean `{known}`?"),
                    None => format!("unknown attribute `{key}`; {} takes {}", self.name(), quoted(self.keys(), ", ")),
                }
            }
        }
    }
}

pub fn closest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let scored = known.map(|known| (strsim::damerau_levenshtein(&word, known), known));
    scored.filter(|(distance, known)| *distance <= known.len().div_ceil(3)).min().map(|(_, known)| known)
}

pub fn quoted<'a>(words: impl Iterator<Item = &'a str>, separator: &str) -> String {
    words.map(|word| format!("`{word}`")).collect::<Vec<_>>().join(separator)
}

/// A way to write `key` correctly.
pub fn example(key: &str) -> String {
    let value = match key {
        "rest" | "planes" | "zigzag" | "other" | "accessors" | "skip" => return key.into(),
        "ctx" => return "ctx(name: Type)".into(),
        "args" => return "args(value)".into(),
        "state" => return "state(name: Type = first)".into(),
        "until" => "|item| item.is_last",
        "next" => "|item| item.kind",
        "computed" => "size_of(body)",
        "checksum" => "crc32",
        "over" => "first..=last",
        "fill" => "b' '",
        "via" => "u16",
        "scale" | "bias" => "0.5",
        "pad_with" => "1",
        "align_before" | "align_after" => "8",
        "order" => "lsb",
        "endian" => "little",
        "magic" => "b\"RIFF\"",
        "validate" => "Self::check",
        "backend" => "deku",
        "crate" => "path::to::bitlayout",
        "range" => "0..=2",
        "count" => "len",
        "prefix" | "byte_prefix" => "u8",
        "terminator" => "[0]",
        "when" => "flag",
        "with" => "module",
        "varint" => "7",
        "span" => "4..=7",
        "packed" => "Name",
        _ => "4",
    };
    format!("{key} = {value}")
}
