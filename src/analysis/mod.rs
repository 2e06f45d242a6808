//! An index held against a model.

mod collection;
mod density;
mod estimate;
mod kmers;
mod matrix;
mod node;
pub(crate) mod occurrences;
mod positions;
mod report;
pub mod scan;
pub mod waiting;
pub mod word_sets;

pub use collection::{CollectionReport, collection_reports};
pub(crate) use density::Density;
pub(crate) use estimate::{Chain, Estimate, Evaluator, Score};
pub(crate) use kmers::model_for;
pub(crate) use matrix::Scores;
pub use matrix::{Matrix, MatrixScore, collection_matrix};
pub use node::{NodeReport, NodeSummary};
pub(crate) use positions::{Located, RecordList, page};
pub use positions::{Position, Positions};
pub(crate) use report::WordReports;
pub use report::{ReportOptions, WordReport};

pub use crate::numeric::tails::{Direction, Tail};
