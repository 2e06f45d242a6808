//! The search for anomalous words, at every length at once.
//!
//! Each walk bounds a word's p-value from its count and expectation, and evaluates only the words that could pass.
//! docs/anomalies.md says what is listed, and what each walk costs.

mod cache;
mod census;
mod compare;
mod comparison;
mod contexts;
mod deficits;
mod floors;
mod formats;
mod judge;
mod listing;
mod pass;
mod path;
mod plan;
mod plot;
mod preceding;
mod ranking;
mod repeats;
mod request;
mod short_words;
mod spectrum;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use cache::Cache;
pub use compare::compare;
pub(crate) use compare::compare_with_plot;
pub(crate) use comparison::ComparisonPlot;
pub use comparison::{CompareRequest, Comparison, Difference};
pub(crate) use formats::Format;
pub(crate) use listing::{KEPT, Listing};
pub(crate) use plot::Resolution;
pub use request::{Anomalies, Directions, ScanRequest, Sort, Threshold};
pub(crate) use spectrum::{Spectrum, SpectrumRequest};

use crate::{Control, Index, Result};

/// Lists the words that `index` has too often or too rarely. The model is fitted on `background` if there is one.
///
/// It works on as many threads as the current rayon pool has.
///
/// ```
/// use oddmer::analysis::scan::{ScanRequest, scan};
/// use oddmer::{Control, Index, sequence::Sequence};
///
/// let control = Control::default();
/// let lambda = Sequence::from_path("data/lambda.fa", &Default::default(), &control)?;
/// let index = Index::build_temporary(&lambda, &Default::default(), &control)?;
///
/// let mut request = ScanRequest::default();
/// (request.min_length, request.max_length) = (Some(3), Some(3));
/// let found = scan(&index, None, &request, &control)?;
/// assert_eq!(found.anomalies[0].word.as_deref(), Some("CAG"));
/// # Ok::<(), oddmer::Error>(())
/// ```
pub fn scan(index: &Index, background: Option<&Index>, request: &ScanRequest, control: &Control) -> Result<Anomalies> {
    Listing::new(index, background, request, control)?.page()
}
