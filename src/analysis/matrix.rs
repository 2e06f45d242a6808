//! One number for each word in each index.

use std::borrow::Borrow;
use std::f64::consts::{LN_2, LN_10};

use serde::{Deserialize, Serialize};

use super::collection::Totals;
use super::estimate::Score;
use super::null_model::{NullModel, ReportOptions};
use super::report::text_or_hex;
use crate::Control;
use crate::error::Result;
use crate::index::Index;
use crate::model::{ModelName, VarianceKind};
use crate::numeric::Wide;
use crate::numeric::tails::Direction;
use crate::pattern::{NamedWord, Strand, names_of};
use crate::table::{Cell, Table};

/// The number that fills a matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema, clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[cfg_attr(feature = "app", clap(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum MatrixScore {
    /// The deviation in standard deviations.
    #[default]
    Z,
    /// The occurrences.
    Count,
    /// The count that the model expects.
    Expected,
    /// The binary logarithm of the count over its expectation. It is undefined where either is 0.
    Log2Ratio,
    /// The decimal logarithm of the p-value.
    Log10PValue,
    /// The same, but positive for an over-represented word.
    SignedLog10P,
}

impl MatrixScore {
    fn of(self, score: &Score) -> Option<Wide> {
        let finite = |number: f64| number.is_finite().then(|| Wide::from(number));
        match self {
            MatrixScore::Z => score.z(),
            MatrixScore::Count => Some(score.count.into()),
            MatrixScore::Expected => Some(score.expected),
            MatrixScore::Log2Ratio => finite(((score.count as f64).ln() - score.expected.ln()) / LN_2),
            MatrixScore::SignedLog10P if score.direction == Some(Direction::Over) => finite(-score.ln_p / LN_10),
            MatrixScore::Log10PValue | MatrixScore::SignedLog10P => finite(score.ln_p / LN_10),
        }
    }
}

/// A score for each word in each index. A score is `None` where it is undefined, or where only its twin can hold it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[cfg_attr(feature = "app", schema(as = CollectionMatrix))]
#[non_exhaustive]
pub struct Matrix {
    /// The model, which is fitted on each index by itself.
    pub model: ModelName,
    /// What the variances take as given.
    pub variance_kind: VarianceKind,
    /// The strands that were counted.
    pub strand: Strand,
    /// The substitutions that an occurrence may have, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mismatches: Option<u8>,
    /// What the numbers are.
    pub score: MatrixScore,
    /// The word of each row, where it is UTF-8.
    pub words: Vec<Option<String>>,
    /// If some are not UTF-8: those in hexadecimal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub words_hex: Option<Vec<Option<String>>>,
    /// If some words have names: the name of each row.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names: Option<Vec<Option<String>>>,
    /// The index of each column.
    pub indexes: Vec<String>,
    /// A row for each word.
    pub values: Vec<Vec<Option<f64>>>,
    /// The twins of `values`.
    pub log10_values: Vec<Vec<Option<f64>>>,
    /// Each word's score in all the indexes together.
    pub total: Vec<Option<f64>>,
    /// The twins of `total`.
    pub log10_total: Vec<Option<f64>>,
}

/// A matrix before it is given a format.
pub(crate) struct Scores {
    totals: Totals,
    null: NullModel,
    mismatches: u8,
    kind: MatrixScore,
    names: Option<Vec<Option<String>>>,
    rows: Vec<Vec<Option<Wide>>>,
}

impl Scores {
    pub(crate) fn gather<I: Borrow<Index>>(
        indexes: impl IntoIterator<Item = Result<(String, I)>>,
        words: &[impl AsRef<[u8]>],
        options: &ReportOptions,
        kind: MatrixScore,
        control: &Control,
    ) -> Result<Scores> {
        let mut rows = vec![Vec::new(); words.len()];
        let (totals, null) =
            Totals::gather(indexes, words, options, control, |_, _, word, _, score| rows[word].push(kind.of(score)))?;
        Ok(Scores { totals, null, mismatches: options.mismatches, kind, names: None, rows })
    }

    /// With the names of the words that it was gathered for.
    pub(crate) fn named(self, words: &[NamedWord]) -> Scores {
        Scores { names: names_of(words), ..self }
    }

    pub(crate) fn header(&self) -> Vec<&str> {
        let indexes = self.totals.names.iter().map(String::as_str);
        Table::header(&["word"].into_iter().chain(indexes).chain(["total"]).collect::<Vec<_>>(), self.names.is_some())
    }

    pub(crate) fn write(&self, table: &mut Table) -> Result<()> {
        let cell = |value: Option<Wide>| match value {
            Some(count) if self.kind == MatrixScore::Count => Cell::Integer(count.to_f64() as u64),
            Some(value) => Cell::twin(value.plain(), value.log10(), !value.is_positive()),
            None => Cell::Empty,
        };
        for (number, (word, total)) in self.totals.words.iter().zip(self.totals.scores()).enumerate() {
            let values = self.rows[number].iter().copied().chain([self.kind.of(&total)]).map(cell);
            let cells: Vec<_> = [Cell::from(word.as_slice())].into_iter().chain(values).collect();
            table.named_row(&cells, self.names.as_ref().map(|names| names[number].as_deref()))?;
        }
        Ok(())
    }

    pub(crate) fn into_matrix(self) -> Matrix {
        let twins = |row: &[Option<Wide>]| -> (Vec<_>, Vec<_>) {
            row.iter().map(|value| (value.and_then(Wide::plain), value.and_then(Wide::log10))).unzip()
        };
        let (values, log10_values) = self.rows.into_iter().map(|row| twins(&row)).unzip();
        let (total, log10_total) = twins(&self.totals.scores().map(|score| self.kind.of(&score)).collect::<Vec<_>>());
        let (words, hex): (Vec<_>, Vec<_>) = self.totals.words.iter().map(|word| text_or_hex(word)).unzip();
        let NullModel { model, variance: variance_kind, strand, .. } = self.null;
        Matrix {
            model,
            variance_kind,
            strand,
            mismatches: (self.mismatches > 0).then_some(self.mismatches),
            score: self.kind,
            words,
            words_hex: hex.iter().any(Option::is_some).then_some(hex),
            names: self.names,
            indexes: self.totals.names,
            values,
            log10_values,
            total,
            log10_total,
        }
    }
}

/// The words-by-indexes matrix of one score. `indexes` is as for [`collection_reports`](super::collection_reports).
pub fn collection_matrix<I: Borrow<Index>>(
    indexes: impl IntoIterator<Item = Result<(String, I)>>,
    words: &[impl AsRef<[u8]>],
    options: &ReportOptions,
    score: MatrixScore,
    control: &Control,
) -> Result<Matrix> {
    Ok(Scores::gather(indexes, words, options, score, control)?.into_matrix())
}
