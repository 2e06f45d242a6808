//! A word with its name.

use serde::{Deserialize, Deserializer};

/// A word as a user spelled it. Its letters have not been checked.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NamedWord {
    pub(crate) name: Option<String>,
    pub(crate) word: Vec<u8>,
}

impl NamedWord {
    pub(crate) fn unnamed(word: impl Into<Vec<u8>>) -> NamedWord {
        NamedWord { name: None, word: word.into() }
    }
}

impl AsRef<[u8]> for NamedWord {
    fn as_ref(&self) -> &[u8] {
        &self.word
    }
}

/// The name of each word, if any has one.
pub(crate) fn names_of(words: &[NamedWord]) -> Option<Vec<Option<String>>> {
    words.iter().any(|word| word.name.is_some()).then(|| words.iter().map(|word| word.name.clone()).collect())
}

/// A word, or a word with its name.
#[derive(Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[serde(untagged, deny_unknown_fields, expecting = r#"expected a word, or {"name": "EcoRI", "word": "GAATTC"}"#)]
pub(crate) enum ListEntry {
    Word(String),
    Named { name: Option<String>, word: String },
}

impl ListEntry {
    /// Reads a list of entries for its words alone. No computation depends on a name.
    pub(crate) fn words<'de, D: Deserializer<'de>>(list: D) -> Result<Vec<String>, D::Error> {
        let word = |(ListEntry::Word(word) | ListEntry::Named { word, .. })| word;
        Ok(Vec::deserialize(list)?.into_iter().map(word).collect())
    }
}

impl From<ListEntry> for NamedWord {
    fn from(entry: ListEntry) -> Self {
        match entry {
            ListEntry::Word(word) => NamedWord::unnamed(word),
            ListEntry::Named { name, word } => NamedWord { name, word: word.into_bytes() },
        }
    }
}
