//! What can be asked of a generating function.

use serde::{Deserialize, Serialize};

use crate::model::ModelChoice;
use crate::pattern::{ListEntry, Strand};

/// How a generating function is found. Both ways give the same function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[cfg_attr(feature = "app", schema(as = GeneratingFunctionMethod))]
#[non_exhaustive]
pub enum Method {
    /// Inclusion-exclusion over clusters of overlapping words; for independent letters.
    Clusters,
    /// The paths of the Aho-Corasick automaton; for any model.
    Automaton,
}

/// What a text weighs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Weights {
    /// Its probability under the model.
    #[default]
    Probability,
    /// 1, so that coefficients count texts.
    Count,
    /// The product of a symbol for each of its letters, such as p_A.
    Symbolic,
}

/// Asks for F(z, x1, …, xr), in which z marks a text's length and xi its occurrences of word i.
///
/// A part whose switch is left out is included for up to 8 plain words, where it is defined and quick.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::Args))]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "app", schema(examples(json!({"words": ["aab", "aa"], "model": {"letters": {"a": "1/3", "b": "2/3"}}, "series": 4}))))]
#[non_exhaustive]
pub struct GeneratingFunctionRequest {
    /// Words or patterns. In JSON each may have a name.
    #[cfg_attr(feature = "app", arg(skip), schema(value_type = Vec<ListEntry>))]
    #[serde(deserialize_with = "ListEntry::words")]
    pub words: Vec<String>,
    /// The source of the letters; by default uniform DNA, or on an index `m0`.
    #[cfg_attr(feature = "app", arg(skip))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelChoice>,
    /// With both, a word's variable marks its reverse complement too
    #[cfg_attr(feature = "app", arg(long, value_enum, default_value_t))]
    #[serde(default)]
    pub strand: Strand,
    /// How to find the function; by default whichever way is cheaper
    #[cfg_attr(feature = "app", arg(long, value_enum))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// What a text weighs
    #[cfg_attr(feature = "app", arg(long, value_enum, default_value_t))]
    #[serde(default)]
    pub weights: Weights,
    /// Add the series up to this power of z
    #[cfg_attr(feature = "app", arg(long, value_name = "N"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub series: Option<usize>,
    /// Add the correlation set of each pair of words
    #[cfg_attr(feature = "app", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correlations: Option<bool>,
    /// Add the right-extension set of each pair of words
    #[cfg_attr(feature = "app", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right_extensions: Option<bool>,
    /// Add the generating function of clusters; for independent letters
    #[cfg_attr(feature = "app", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cluster_function: Option<bool>,
    /// Add the languages R, M, U and N; for sets in which no word lies inside another
    #[cfg_attr(feature = "app", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub languages: Option<bool>,
    /// Has no effect, as a generating function is always exact
    #[cfg_attr(feature = "app", arg(long, hide = true))]
    #[serde(default)]
    pub exact: bool,
}

impl GeneratingFunctionRequest {
    /// Asks for the generating function of these words.
    pub fn new(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { words: words.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}
