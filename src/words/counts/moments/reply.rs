//! The moments of counts as they are given out.

use serde::{Deserialize, Serialize};

use super::list::entry;
use crate::numeric::{Fraction, Wide};
use crate::pattern::Strand;

/// Means, covariances and mixed moments. An entry is `null` in both lists where it is undefined.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct MomentValues {
    /// Each word's expected count.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mean: Vec<Option<f64>>,
    /// Their logarithms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub log10_mean: Vec<Option<f64>>,
    /// The covariance of each pair of counts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub covariance: Vec<Vec<Option<f64>>>,
    /// The logarithms of their absolute values.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub log10_covariance: Vec<Vec<Option<f64>>>,
    /// Their signs, −1, 0 or 1, if any of them is beyond the range of a double.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub covariance_sign: Vec<Vec<i8>>,
    /// The mixed moments that were asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mixed: Vec<Option<f64>>,
    /// Their logarithms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub log10_mixed: Vec<Option<f64>>,
}

/// The means, the covariance matrix and the mixed moments in a list that is laid out as `MomentList` is.
fn split<T, U>(words: usize, values: &[T], show: impl Fn(&T) -> U) -> (Vec<U>, Vec<Vec<U>>, Vec<U>) {
    let row = |row| (0..words).map(|column| show(&values[entry(words, row, column)])).collect();
    let mixed = &values[entry(words, words, 0)..];
    (values[..words].iter().map(&show).collect(), (0..words).map(row).collect(), mixed.iter().map(&show).collect())
}

impl MomentValues {
    pub(super) fn new(words: usize, values: &[Option<Wide>]) -> Self {
        let (mean, covariance, mixed) = split(words, values, |value| value.and_then(Wide::plain));
        let (log10_mean, log10_covariance, log10_mixed) = split(words, values, |value| value.and_then(Wide::log10));
        let sign =
            |value: &Option<Wide>| value.and_then(|value| value.partial_cmp(&Wide::ZERO)).map_or(0, |sign| sign as i8);
        let covariances = &values[words..entry(words, words, 0)];
        let lost = covariances.iter().flatten().any(|value| value.plain().is_none());
        let covariance_sign = if lost { split(words, values, sign).1 } else { Vec::new() };
        Self { mean, log10_mean, covariance, log10_covariance, covariance_sign, mixed, log10_mixed }
    }
}

/// The limits per letter as fractions; `null` where there is none, or it is too costly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactLimits {
    /// Of the means.
    pub mean: Vec<Option<String>>,
    /// Of the covariances.
    pub covariance: Vec<Vec<Option<String>>>,
    /// Of the mixed moments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mixed: Vec<Option<String>>,
}

/// The moments as fractions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ExactMoments {
    /// Each word's expected count.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mean: Vec<String>,
    /// The covariance of each pair of counts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub covariance: Vec<Vec<String>>,
    /// The mixed moments that were asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mixed: Vec<String>,
    /// Their limits per letter.
    pub per_letter: ExactLimits,
}

impl ExactMoments {
    pub(super) fn new(words: usize, totals: Option<&[Fraction]>, limits: &[Option<Fraction>]) -> Self {
        let (mean, covariance, mixed) = split(words, limits, |limit| limit.as_ref().map(Fraction::to_string));
        let per_letter = ExactLimits { mean, covariance, mixed };
        let (mean, covariance, mixed) =
            totals.map(|totals| split(words, totals, Fraction::to_string)).unwrap_or_default();
        Self { mean, covariance, mixed, per_letter }
    }
}

/// Whether the counts together fit the model, by the normal approximation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct JointTest {
    /// The squared Mahalanobis distance of the observed counts from their means.
    pub statistic: Option<f64>,
    /// Its logarithm.
    pub log10_statistic: Option<f64>,
    /// The rank of the covariance matrix.
    pub degrees_of_freedom: usize,
    /// The upper tail of the chi-square law at the statistic.
    pub p_value: Option<f64>,
    /// Its logarithm.
    pub log10_p_value: Option<f64>,
}

/// The moments of some words' counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Moments {
    /// The words, in the order of every list.
    pub words: Vec<String>,
    /// If some words have names: the name of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names: Option<Vec<Option<String>>>,
    /// The strands that they are counted on.
    pub strand: Strand,
    /// The letters in all segments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<u64>,
    /// The number of independent texts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub segments: Option<u64>,
    /// The moments at that length; empty without one.
    #[serde(flatten)]
    pub values: MomentValues,
    /// As the length n grows: the limits of mean / n, covariance / n, and mixed / n^(the sum of its exponents).
    pub per_letter: MomentValues,
    /// On an index, each word's count in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<Vec<u64>>,
    /// Over an index's segments, each count's distance from its mean in standard deviations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<Vec<Option<f64>>>,
    /// The logarithms of their absolute values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub log10_z: Option<Vec<Option<f64>>>,
    /// Over an index's segments, a test of all counts together.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub joint_test: Option<JointTest>,
    /// The same numbers as fractions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactMoments>,
    /// What was changed, assumed or left out.
    pub warnings: Vec<String>,
}
