//! The answer about a wait.

use serde::{Deserialize, Serialize};

/// The law of a wait. A number that a double cannot hold is `None`, and only its `log10_` twin gives it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct WaitingTime {
    /// The words, in the order of every list by word.
    pub words: Vec<String>,
    /// If some words have names: the name of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names: Option<Vec<Option<String>>>,
    /// The mean number of letters drawn.
    pub mean: Option<f64>,
    /// The base-10 logarithm of `mean`.
    pub log10_mean: Option<f64>,
    /// Its variance.
    pub variance: Option<f64>,
    /// The base-10 logarithm of `variance`.
    pub log10_variance: Option<f64>,
    /// The raw moments, from the first.
    pub moments: Vec<Option<f64>>,
    /// The base-10 logarithm of `moments`.
    pub log10_moments: Vec<Option<f64>>,
    /// Each word's chance to come first. Words that end together all count.
    pub first: Vec<Option<f64>>,
    /// The base-10 logarithm of `first`.
    pub log10_first: Vec<Option<f64>>,
    /// The mean wait if that word comes first; undefined where it never does.
    pub mean_given_first: Vec<Option<f64>>,
    /// The base-10 logarithm of `mean_given_first`.
    pub log10_mean_given_first: Vec<Option<f64>>,
    /// For each length asked, the chance that the wait is no longer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<Vec<Option<f64>>>,
    /// The base-10 logarithm of `within`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub log10_within: Option<Vec<Option<f64>>>,
    /// For each chance asked, the least length within which the wait is over with that chance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quantiles: Option<Vec<Option<f64>>>,
    /// The base-10 logarithm of `quantiles`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub log10_quantiles: Option<Vec<Option<f64>>>,
    /// The raw moments of the number of comparisons, from the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comparison_moments: Option<Vec<Option<f64>>>,
    /// The base-10 logarithm of `comparison_moments`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub log10_comparison_moments: Option<Vec<Option<f64>>>,
    /// The visits to each state of the search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub visits: Option<Visits>,
    /// On an index, the count of each word.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub observed: Option<Vec<u64>>,
    /// On an index, the distances between occurrences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gaps: Option<Gaps>,
    /// The same numbers as fractions.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactWaitingTime>,
    /// What was assumed or changed, such as rounded probabilities scaled to add up to 1.
    pub warnings: Vec<String>,
}

/// Visits before the wait is over. In a matrix, a row is the state to start from and a column the state visited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Visits {
    /// For each state, a shortest text that leads to it: the match under way, or the model's context if that is longer.
    pub states: Vec<String>,
    /// The place in `states`, from 0, of the state in which this wait starts.
    pub start: usize,
    /// The expected visits, the start included: the fundamental matrix.
    pub mean: Vec<Vec<Option<f64>>>,
    /// The base-10 logarithm of `mean`.
    pub log10_mean: Vec<Vec<Option<f64>>>,
    /// The variance of the visits.
    pub variance: Vec<Vec<Option<f64>>>,
    /// The base-10 logarithm of `variance`.
    pub log10_variance: Vec<Vec<Option<f64>>>,
    /// The chance of entering the state by a step; on the diagonal, that of a return.
    pub probability: Vec<Vec<Option<f64>>>,
    /// The base-10 logarithm of `probability`.
    pub log10_probability: Vec<Vec<Option<f64>>>,
    /// From each state, the expected number of different states visited, itself included.
    pub states_visited: Vec<Option<f64>>,
    /// The base-10 logarithm of `states_visited`.
    pub log10_states_visited: Vec<Option<f64>>,
}

/// The distances from the end of one occurrence of any word to the end of the next in the same segment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Gaps {
    /// How many gaps the index has.
    pub count: u64,
    /// Their mean, if there are any.
    pub observed_mean: Option<f64>,
    /// Their sample variance, if there are two.
    pub observed_variance: Option<f64>,
    /// Their standard deviation over their mean. Well above `expected_variation`, the occurrences are clustered.
    pub observed_variation: Option<f64>,
    /// The mean gap in a long text from the model.
    pub expected_mean: Option<f64>,
    /// The base-10 logarithm of `expected_mean`.
    pub log10_expected_mean: Option<f64>,
    /// The variance of that gap.
    pub expected_variance: Option<f64>,
    /// The base-10 logarithm of `expected_variance`.
    pub log10_expected_variance: Option<f64>,
    /// Its standard deviation over its mean.
    pub expected_variation: Option<f64>,
    /// The gaps by length; empty if there are none.
    pub histogram: Vec<GapBin>,
}

/// The gaps with lengths in one range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GapBin {
    /// The shortest length.
    pub from: u64,
    /// The longest length; none in the last bin.
    pub to: Option<u64>,
    /// The gaps in the index.
    pub observed: u64,
    /// The model's chance of the range, times the number of gaps in the index.
    pub expected: f64,
}

/// The numbers of a [`WaitingTime`] as fractions in lowest terms, such as `7/8` or `6`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactWaitingTime {
    /// The mean number of letters drawn.
    pub mean: String,
    /// Its variance.
    pub variance: String,
    /// The raw moments, from the first.
    pub moments: Vec<String>,
    /// Each word's chance to come first. Words that end together all count.
    pub first: Vec<String>,
    /// The mean wait if that word comes first; undefined where it never does.
    pub mean_given_first: Vec<Option<String>>,
    /// For each length asked, the chance that the wait is no longer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<Vec<String>>,
    /// For each chance asked, the least length within which the wait is over with that chance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quantiles: Option<Vec<String>>,
    /// The raw moments of the number of comparisons, from the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comparison_moments: Option<Vec<String>>,
    /// The visits to each state of the search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub visits: Option<ExactVisits>,
    /// On an index, the expected distance between occurrences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gaps: Option<ExactGaps>,
}

/// The numbers of [`Visits`] as fractions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactVisits {
    /// The expected visits, the start included: the fundamental matrix.
    pub mean: Vec<Vec<String>>,
    /// The variance of the visits.
    pub variance: Vec<Vec<String>>,
    /// The chance of entering the state by a step; on the diagonal, that of a return.
    pub probability: Vec<Vec<String>>,
    /// From each state, the expected number of different states visited, itself included.
    pub states_visited: Vec<String>,
}

/// The model's side of [`Gaps`] as fractions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactGaps {
    /// The mean gap in a long text from the model.
    pub expected_mean: String,
    /// The variance of that gap.
    pub expected_variance: String,
}
