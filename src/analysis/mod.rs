//! An index held against a model.

mod estimate;
mod kmers;
pub(crate) mod occurrences;
mod report;
pub mod scan;
pub mod waiting;
pub mod word_sets;

pub(crate) use estimate::{Chain, Estimate, Evaluator, Score};
pub(crate) use kmers::model_for;
pub(crate) use report::WordReports;
pub use report::{ReportOptions, WordReport};

pub use crate::numeric::tails::{Direction, Tail};
