//! What can be asked about the moments of counts.

use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::model::ModelChoice;
use crate::numeric::Number;
use crate::pattern::{ListEntry, Strand};

const MAX_WORDS: usize = 1000;
const MAX_MIXED: usize = 100;
const MAX_ORDER: u64 = 20;

/// Asks for the means and covariances of some words' counts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::Args))]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "app", schema(examples(json!({"words": ["GATC", "GANTC"], "length": 1000, "mixed": [[2, 1]], "exact": true}))))]
#[non_exhaustive]
pub struct MomentsRequest {
    /// Words or patterns. In JSON each may have a name.
    #[cfg_attr(feature = "app", arg(skip), schema(value_type = Vec<ListEntry>))]
    #[serde(deserialize_with = "ListEntry::words")]
    pub words: Vec<String>,
    /// The model of the letters; by default uniform DNA, or on an index `m0`.
    #[cfg_attr(feature = "app", arg(skip))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelChoice>,
    /// With both, a word's count includes its reverse complement
    #[cfg_attr(feature = "app", arg(long, value_enum, default_value_t))]
    #[serde(default)]
    pub strand: Strand,
    /// The letters in the text, up to 1e18; by default an index's segments, or only the limits per letter
    #[cfg_attr(feature = "app", arg(long, value_name = "N"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<Number>,
    /// Add E[N1^a N2^b …] for each list of exponents, one for each word
    #[cfg_attr(feature = "app", arg(long, value_name = "A,B,…", value_parser = exponents))]
    #[serde(default)]
    pub mixed: Vec<std::vec::Vec<u32>>,
    /// Repeat the numbers as exact fractions
    #[cfg_attr(feature = "app", arg(long))]
    #[serde(default)]
    pub exact: bool,
}

fn exponents(list: &str) -> Result<Vec<u32>, std::num::ParseIntError> {
    list.split(',').map(|exponent| exponent.trim().parse()).collect()
}

impl MomentsRequest {
    /// Asks for the limits per letter of these words' means and covariances.
    pub fn new(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { words: words.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub(super) fn check(&self) -> Result<()> {
        let words = self.words.len();
        if words > MAX_WORDS {
            refuse!(LimitExceeded, "moments take up to {MAX_WORDS} words, not {words}");
        }
        if self.mixed.len() > MAX_MIXED {
            refuse!(LimitExceeded, "mixed has {} lists, and the limit is {MAX_MIXED}", self.mixed.len());
        }
        for exponents in &self.mixed {
            if exponents.len() != words {
                refuse!(
                    InvalidParameter,
                    "each list in mixed needs one exponent for each word, so {words}, not {}",
                    exponents.len()
                );
            }
            let order: u64 = exponents.iter().copied().map(u64::from).sum();
            if order > MAX_ORDER {
                refuse!(
                    LimitExceeded,
                    "the exponents of a list in mixed add up to {order}, and the limit is {MAX_ORDER}"
                );
            }
        }
        Ok(())
    }
}
