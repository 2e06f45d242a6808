//! Finds the words a genome has too often or too rarely.

pub mod analysis;
mod catalog;
#[doc(hidden)]
pub mod cli;
mod config;
mod control;
mod error;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
pub mod index;
pub mod model;
mod numeric;
pub mod sequence;
mod server;
mod table;
pub mod words;

pub use control::{Control, Stage};
pub use error::{Code, Error, Result};
pub use index::Index;
pub use numeric::Number;
