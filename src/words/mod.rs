//! What a model says of words, with no index.

mod automaton;
mod borders;
mod chain;
pub mod counts;
mod pattern;
mod set;
pub mod waiting;

pub(crate) use automaton::Automaton;
pub(crate) use borders::{borders, overlaps, periods};
pub(crate) use chain::Chain;
pub use pattern::Strand;
pub(crate) use pattern::{Pattern, reverse_complement};
pub(crate) use set::WordSet;
