//! The law of a count as it is given out.

use serde::{Deserialize, Serialize};

use crate::pattern::Strand;

/// How the probabilities were computed. All ways are exact but for rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DistributionMethod {
    /// A letter at a time.
    Direct,
    /// By Fourier inversion of the generating function.
    Inversion,
    /// From the series of the leading eigenvalue.
    Series,
    /// By repeated squaring of the transition matrix.
    Squaring,
}

/// One value of the joint law.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Outcome {
    /// Each word's count.
    pub counts: Vec<u32>,
    /// The chance of these counts.
    pub probability: Option<f64>,
    /// Its logarithm.
    pub log10_probability: Option<f64>,
}

/// One value of the joint law, as a fraction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactOutcome {
    /// Each word's count.
    pub counts: Vec<u32>,
    /// The chance of these counts.
    pub probability: String,
}

/// The law as fractions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactDistribution {
    /// The chance of each total from 0 to `max_count`.
    pub probabilities: Vec<String>,
    /// The chance of a higher total.
    pub p_beyond: String,
    /// The chance of the observed total or more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p_at_least: Option<String>,
    /// The chance of the observed total or less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p_at_most: Option<String>,
    /// The joint law.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub joint: Option<Vec<ExactOutcome>>,
}

/// The law of the total count of some words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Distribution {
    /// The words.
    pub words: Vec<String>,
    /// If some words have names: the name of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names: Option<Vec<Option<String>>>,
    /// The strands that they are counted on.
    pub strand: Strand,
    /// The letters in all segments.
    pub length: u64,
    /// The number of independent texts.
    pub segments: u64,
    /// The total count that the tails are taken at.
    pub observed: Option<u64>,
    /// On an index, each word's count in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed_counts: Option<Vec<u64>>,
    /// The chance of the observed total or more.
    pub p_at_least: Option<f64>,
    /// Its logarithm.
    pub log10_p_at_least: Option<f64>,
    /// The chance of the observed total or less.
    pub p_at_most: Option<f64>,
    /// Its logarithm.
    pub log10_p_at_most: Option<f64>,
    /// How the probabilities were computed.
    pub method: DistributionMethod,
    /// The last total that is listed. Unless it was asked for, it is lowered where 1,000 is too costly.
    pub max_count: usize,
    /// The chance of each total from 0 to `max_count`.
    pub probabilities: Vec<Option<f64>>,
    /// Their logarithms.
    pub log10_probabilities: Vec<Option<f64>>,
    /// The chance of a higher total.
    pub p_beyond: Option<f64>,
    /// Its logarithm.
    pub log10_p_beyond: Option<f64>,
    /// Every possible list of counts with its chance, sorted by the counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub joint: Option<Vec<Outcome>>,
    /// The same numbers as fractions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactDistribution>,
    /// What was changed, assumed or left out.
    pub warnings: Vec<String>,
}
