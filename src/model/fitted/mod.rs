//! Models fitted on the counts of a sequence.

mod markov;
mod name;

pub(crate) use markov::{MAX_TRANSITIONS, Markov};
pub use name::{ModelName, VarianceKind};
