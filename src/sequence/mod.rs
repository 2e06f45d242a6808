//! From a user's file to letters, records and segments.
//!
//! `stream` undoes compression and encodings, `format` recognises and parses what is left, and `builder` turns the
//! characters of each record into letters and segments. Nothing holds more than a buffer of the file. The `reader`
//! then joins the files, takes their `regions`, masks `repeats` and closes the `rings`.

mod alphabet;
mod archive;
mod builder;
pub(crate) mod copies;
mod format;
mod join;
mod list_lines;
mod options;
mod partial;
mod read;
mod reader;
mod regions;
mod repeats;
pub(crate) mod rings;
mod small_text;
mod stream;
#[cfg(test)]
mod tests;
mod text;
mod warnings;

pub use alphabet::Alphabet;
pub(crate) use alphabet::Letters;
pub(crate) use archive::unpack;
pub(crate) use list_lines::ListLines;
pub use options::{Mask, ReadOptions, Topology};
pub(crate) use reader::Reader;
pub(crate) use regions::{Genome, Part, Piece};
pub(crate) use small_text::{decode_text, read_text};
pub use text::Sequence;
pub(crate) use text::{Records, Segment};
