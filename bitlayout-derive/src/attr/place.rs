//! Where attributes go, and the error for one that is misplaced or misspelt.

use super::table::AttrKey;
use crate::syntax::{closest, quoted};

/// The kind of item that a `#[layout(...)]` is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AttrPlace {
    Struct,
    Enum,
    Variant,
    Field,
}

impl AttrPlace {
    fn name(self) -> &'static str {
        match self {
            Self::Struct => "a struct",
            Self::Enum => "an enum",
            Self::Variant => "a variant",
            Self::Field => "a field",
        }
    }

    /// The attributes that go here, in the order in which an error lists them: the most used, and then the rest.
    fn keys(self) -> impl Iterator<Item = AttrKey> {
        let first: &[_] = match self {
            Self::Struct | Self::Enum => &[AttrKey::Bits, AttrKey::Bytes, AttrKey::Order],
            Self::Variant => &[AttrKey::Tag],
            Self::Field => &[],
        };
        let rest = AttrKey::ALL.iter().filter(move |key| key.row().places.contains(&self) && !first.contains(key));
        first.iter().chain(rest).copied()
    }

    /// Finds the attribute called `name`, or says why it does not go here and what to write.
    pub(super) fn look_up(self, name: &str) -> Result<AttrKey, String> {
        let Some(&key) = AttrKey::ALL.iter().find(|key| key.row().name == name) else {
            return Err(self.unknown(name));
        };
        let row = key.row();
        if row.places.contains(&self) {
            Ok(key)
        } else if let Some((_, message)) = row.misplaced.iter().find(|(place, _)| *place == self) {
            Err(message.to_string())
        } else {
            let places: Vec<_> = row.places.iter().map(|place| place.name()).collect();
            Err(format!("`{name}` does not go on {}; move it to {}", self.name(), places.join(" or ")))
        }
    }

    fn unknown(self, name: &str) -> String {
        let known = || self.keys().map(|key| key.row().name);
        let synonym = self.keys().map(AttrKey::row).find(|row| row.synonyms.contains(&name)).map(|row| row.name);
        match synonym.or_else(|| closest(name, known())) {
            Some(meant) => format!("unknown attribute `{name}`; did you mean `{meant}`?"),
            None => format!("unknown attribute `{name}`; {} takes {}", self.name(), quoted(known(), ", ")),
        }
    }
}
