//! A generating function as it is given out.

use serde::{Deserialize, Serialize};

use super::{Method, Weights};
use crate::numeric::polynomial::{Notation, Polynomial, Ratio};
use crate::pattern::Strand;

/// A term of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Term {
    /// A fraction such as `-1/3`.
    pub coefficient: String,
    /// The power of each variable.
    pub powers: Vec<u32>,
}

impl Term {
    pub(super) fn list(polynomial: &Polynomial) -> Vec<Term> {
        let terms = polynomial.terms().iter();
        terms
            .map(|(powers, coefficient)| Term { coefficient: coefficient.to_string(), powers: powers.clone() })
            .collect()
    }
}

/// A quotient of polynomials in lowest terms. The denominator's constant term is 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct RationalFunction {
    /// The names of the variables; the first is `z`.
    pub variables: Vec<String>,
    /// The terms above the line, sorted by their powers.
    pub numerator: Vec<Term>,
    /// The terms below the line, sorted by their powers.
    pub denominator: Vec<Term>,
    /// The function as SymPy reads it.
    pub text: String,
    /// The function in LaTeX.
    pub latex: String,
}

impl RationalFunction {
    pub(super) fn new(ratio: &Ratio, variables: Vec<String>) -> Self {
        Self {
            numerator: Term::list(&ratio.numerator),
            denominator: Term::list(&ratio.denominator),
            text: Notation::Text.ratio(ratio, &variables),
            latex: Notation::Latex.ratio(ratio, &variables),
            variables,
        }
    }

    /// About the length of its JSON.
    pub(super) fn bytes(&self) -> f64 {
        let terms = self.numerator.len() + self.denominator.len();
        (2 * self.text.len() + self.latex.len() + terms * (30 + 2 * self.variables.len())) as f64
    }
}

/// The generating functions of Régnier and Szpankowski's languages, indexed as `members` is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Languages {
    /// Texts that end with word i and have no other occurrence.
    pub r: Vec<RationalFunction>,
    /// Texts that, after word i, lead to the next occurrence, which is of word j.
    pub m: Vec<Vec<RationalFunction>>,
    /// Texts that, after word i, add no occurrence.
    pub u: Vec<RationalFunction>,
    /// Texts with no occurrence.
    pub n: RationalFunction,
}

/// The generating function of texts by their length and their occurrences of each word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "app", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GeneratingFunction {
    /// The words; `x1` marks the first.
    pub words: Vec<String>,
    /// If some words have names: the name of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub names: Option<Vec<Option<String>>>,
    /// The strands that the words are looked for on.
    pub strand: Strand,
    /// The method that was used.
    pub method: Method,
    /// What a text weighs.
    pub weights: Weights,
    /// F itself.
    #[serde(flatten)]
    pub function: RationalFunction,
    /// The terms of F's series up to the power of z that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub series: Option<Vec<Term>>,
    /// The series as SymPy reads it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub series_text: Option<String>,
    /// The plain words that `words` stand for. They index the correlations, right extensions and languages.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub members: Option<Vec<String>>,
    /// For words i and j, each text shorter than j that makes i end with j when added to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correlations: Option<Vec<Vec<Vec<String>>>>,
    /// The same, where j starts after i starts and ends after i ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right_extensions: Option<Vec<Vec<Vec<String>>>>,
    /// ξ(z, t1, …, tr), where ti marks the chosen occurrences of word i in a cluster.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cluster_function: Option<RationalFunction>,
    /// The languages R, M, U and N.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub languages: Option<Languages>,
    /// On an index, each word's count in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<Vec<u64>>,
    /// What was changed or assumed.
    pub warnings: Vec<String>,
}
