//! What can be asked about a wait.

use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::model::ModelChoice;
use crate::numeric::{Fraction, Number};
use crate::pattern::{ListEntry, Strand, quote};
use crate::sequence::Letters;
use crate::words::MAX_LENGTH;

const MAX_MOMENTS: usize = 100;
const MAX_LIST: usize = 1000;

/// A question about the number of letters drawn until one of some words has just ended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::Args))]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "app", schema(examples(json!({"words": ["THH", "HHH"], "model": {"alphabet": "HT"}, "within": [10], "exact": true}))))]
#[non_exhaustive]
pub struct WaitingRequest {
    /// Words or patterns. In JSON each may have a name.
    #[cfg_attr(feature = "app", arg(skip), schema(value_type = Vec<ListEntry>))]
    #[serde(deserialize_with = "ListEntry::words")]
    pub words: Vec<String>,
    /// The source of the letters; by default uniform DNA, or on an index `m0`.
    #[cfg_attr(feature = "app", arg(skip))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelChoice>,
    /// With both, a word's reverse complement ends the wait too
    #[cfg_attr(feature = "app", arg(long, value_enum, default_value_t))]
    #[serde(default)]
    pub strand: Strand,
    /// How many raw moments to give, from 1 to 100; by default 2
    #[cfg_attr(feature = "app", arg(long, value_name = "K"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moments: Option<usize>,
    /// Text already seen; a word that ends inside it, or with it, does not count
    #[cfg_attr(feature = "app", arg(long, value_name = "TEXT"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<String>,
    /// Lengths up to 1e18: for each, the chance that the wait is no longer
    #[cfg_attr(feature = "app", arg(long, value_name = "N,…", value_delimiter = ','))]
    #[serde(default)]
    pub within: Vec<Number>,
    /// Chances between 0 and 1: for each, the least length within which the wait is over with that chance
    #[cfg_attr(feature = "app", arg(long, value_name = "P,…", value_delimiter = ','))]
    #[serde(default)]
    pub quantiles: Vec<Number>,
    /// Add the moments of the comparisons that a Knuth-Morris-Pratt search for one word makes
    #[cfg_attr(feature = "app", arg(long))]
    #[serde(default)]
    pub comparisons: bool,
    /// Add the visits to each state of the search, from each state
    #[cfg_attr(feature = "app", arg(long))]
    #[serde(default)]
    pub visits: bool,
    /// Repeat the numbers as exact fractions
    #[cfg_attr(feature = "app", arg(long))]
    #[serde(default)]
    pub exact: bool,
    /// On an index, the most bins in the histogram of gaps, from 2 to 1,000; by default 30
    #[cfg_attr(feature = "app", arg(long, value_name = "N"))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bins: Option<usize>,
}

impl WaitingRequest {
    /// Asks for the mean and variance of the wait for these words.
    pub fn new(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { words: words.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub(super) fn moment_count(&self) -> Result<usize> {
        match self.moments.unwrap_or(2) {
            0 => refuse!(InvalidParameter, "moments must be at least 1"),
            count @ ..=MAX_MOMENTS => Ok(count),
            count => refuse!(LimitExceeded, "moments is {count}, and the limit is {MAX_MOMENTS}"),
        }
    }

    pub(super) fn seen(&self, letters: &Letters) -> Result<Vec<u8>> {
        let text = self.after.as_deref().unwrap_or_default();
        let number = |(place, byte): (usize, u8)| match letters.number(byte) {
            Some(letter) => Ok(letter),
            None => refuse!(
                InvalidWord,
                "after, {}, has {:?} at position {}, but the letters are {:?}",
                quote(text.as_bytes()),
                text[text.floor_char_boundary(place)..].chars().next().unwrap_or_default(),
                place + 1,
                String::from_utf8_lossy(letters.bytes())
            ),
        };
        text.bytes().enumerate().map(number).collect()
    }

    pub(super) fn lengths(&self) -> Result<Vec<u64>> {
        short("within", &self.within)?.iter().map(|length| length.whole("a length in within", MAX_LENGTH)).collect()
    }

    pub(super) fn levels(&self) -> Result<Vec<Fraction>> {
        let level = |number: &Number| match number.fraction() {
            level if Fraction::ZERO < *level && *level < Fraction::ONE => Ok(level.clone()),
            _ => refuse!(
                InvalidParameter,
                "a quantile must be above 0 and below 1, such as 0.95, not {}",
                number.brief()
            ),
        };
        short("quantiles", &self.quantiles)?.iter().map(level).collect()
    }
}

fn short<'a>(name: &str, list: &'a [Number]) -> Result<&'a [Number]> {
    if list.len() > MAX_LIST {
        refuse!(LimitExceeded, "{name} has {} entries, and the limit is {MAX_LIST}", list.len());
    }
    Ok(list)
}
