//! From a user's file to letters, records and segments.

mod alphabet;
mod text;

pub use alphabet::Alphabet;
pub(crate) use alphabet::Letters;
pub use text::Sequence;
pub(crate) use text::{Records, Segment};
