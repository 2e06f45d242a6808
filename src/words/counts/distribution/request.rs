//! What can be asked about the law of a count.

use serde::{Deserialize, Serialize};

use crate::model::ModelChoice;
use crate::numeric::Number;
use crate::pattern::{ListEntry, Strand};

/// Asks for the law of the total count of some words.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::Args))]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "app", schema(examples(json!({"words": ["GCTGG", "CCAGC"], "length": 48502, "observed": 210, "max_count": 250}))))]
#[non_exhaustive]
pub struct DistributionRequest {
    /// Words or patterns. In JSON each may have a name.
    #[cfg_attr(feature = "app", arg(skip), schema(value_type = Vec<ListEntry>))]
    #[serde(deserialize_with = "ListEntry::words")]
    pub words: Vec<String>,
    /// The source of the letters; by default uniform DNA, or on an index `m0`.
    #[cfg_attr(feature = "app", arg(skip))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelChoice>,
    /// With both, a word's count includes its reverse complement
    #[cfg_attr(feature = "app", arg(long, value_enum, default_value_t))]
    #[serde(default)]
    pub strand: Strand,
    /// The letters in the text, up to 1e18; by default an index's segments
    #[cfg_attr(feature = "app", arg(long, value_name = "N", required_unless_present = "index"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<Number>,
    /// Give both tails at this total count; by default the count in the index
    #[cfg_attr(feature = "app", arg(long, value_name = "COUNT"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<Number>,
    /// The last count whose probability is listed, up to 200,000; by default 1,000
    #[cfg_attr(feature = "app", arg(long, value_name = "COUNT"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_count: Option<usize>,
    /// Add the joint law of the words' counts; for short texts
    #[cfg_attr(feature = "app", arg(long))]
    #[serde(default)]
    pub joint: bool,
    /// Repeat the numbers as exact fractions
    #[cfg_attr(feature = "app", arg(long))]
    #[serde(default)]
    pub exact: bool,
}

impl DistributionRequest {
    /// Asks for the law of the total count of these words.
    pub fn new(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { words: words.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}
