//! The words that users ask about, and how they are matched.

mod aho_corasick;
mod automaton;
mod borders;
mod class;
mod enzymes;
mod family;
mod list;
mod named;
mod set;
mod spelling;
mod strand;
#[cfg(test)]
mod tests;
mod word;

pub(crate) use aho_corasick::AhoCorasick;
pub(crate) use automaton::Automaton;
pub(crate) use borders::{Borders, overlaps};
pub(crate) use class::Class;
pub(crate) use enzymes::{enzymes, testable_enzymes};
pub(crate) use family::Family;
pub(crate) use list::{ListedWord, WordList};
pub(crate) use named::{ListEntry, NamedWord, names_of};
pub(crate) use set::WordSet;
pub(crate) use spelling::{quote, split_list};
pub use strand::Strand;
pub(crate) use strand::reverse_complement;
pub(crate) use word::{MAX_FAMILIES, MAX_MISMATCHES, Pattern};
