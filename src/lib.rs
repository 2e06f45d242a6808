//! Finds the words a genome has too often or too rarely.
//!
//! Read a [`Sequence`](sequence::Sequence), build its [`Index`], and ask it about words.
//!
//! ```
//! use oddmer::{Control, Index, sequence::Sequence};
//!
//! let control = Control::default();
//! let sequence = Sequence::from_path("data/lambda.fa", &Default::default(), &control)?;
//! let index = Index::build_temporary(&sequence, &Default::default(), &control)?;
//!
//! // Phage lambda has five EcoRI sites, where its base composition predicts about twelve.
//! let report = index.report("GAATTC", &Default::default(), &control)?;
//! assert_eq!((report.count, report.expected.map(f64::round)), (5, Some(12.0)));
//! # Ok::<(), oddmer::Error>(())
//! ```
//!
//! | For | See |
//! | --- | --- |
//! | An index that lasts | [`Index::build`], [`Index::open`] |
//! | Anomalous words | [`analysis::scan`] |
//! | Generating functions, moments and distributions | [`words::counts`], and on an index [`analysis::word_sets`] |
//! | Waiting times | [`words::waiting`], and on an index [`analysis::waiting`] |

// Much of what the library computes for the program alone, such as tables and plots, is private.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

pub mod analysis;
#[cfg(feature = "app")]
mod catalog;
#[cfg(feature = "app")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "app")]
mod config;
mod control;
mod error;
mod fail_points;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
pub mod host;
pub mod index;
pub mod model;
#[cfg(feature = "app")]
mod model_params;
mod numeric;
mod parallel;
mod pattern;
mod prefetch;
pub mod sequence;
#[cfg(feature = "app")]
mod server;
mod table;
pub mod words;

pub use control::{Control, Stage};
pub use error::{Code, Error, Result};
pub use index::Index;
pub use numeric::Number;
