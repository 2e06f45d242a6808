//! A checked source of random letters.

use std::sync::OnceLock;

use super::stationary;
use crate::Control;
use crate::error::{Result, refuse};
use crate::numeric::{Fraction, Scalar};
use crate::sequence::Letters;

/// The most transitions that a model may have: order 8 on DNA, order 3 on protein.
const MAX_TRANSITIONS: usize = 1 << 18;

/// A Markov chain of letters; order 0 is independent letters.
///
/// A *context* is the last `order` letters as a number in base σ, the first letter most significant.
/// Each context's probabilities add up to exactly 1, or are all 0 where nothing leads to that context.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    letters: Letters,
    order: usize,
    exact: Vec<Fraction>,
    double: Vec<f64>,
    /// The law of the first context; `None` for the stationary one.
    start: Option<Vec<Fraction>>,
    stationary: OnceLock<Vec<f64>>,
    warnings: Vec<String>,
}

impl Model {
    pub(super) fn new(letters: Letters, order: usize, exact: Vec<Fraction>, warnings: Vec<String>) -> Model {
        let double = exact.iter().map(f64::from_fraction).collect();
        Model { letters, order, exact, double, start: None, stationary: OnceLock::new(), warnings }
    }

    pub(super) fn with_start(self, start: Vec<Fraction>) -> Model {
        Model { start: Some(start), ..self }
    }

    pub(super) fn with_warnings(mut self, warnings: Vec<String>) -> Model {
        self.warnings.extend(warnings);
        self
    }

    /// Equally likely letters.
    pub(crate) fn uniform(letters: Letters) -> Model {
        let exact = vec![Fraction::ONE / Fraction::from(letters.size()); letters.size()];
        Model::new(letters, 0, exact, Vec::new())
    }

    /// The number of transitions of a model, if it is within the limit.
    pub(crate) fn check_size(letters: usize, order: usize) -> Result<usize> {
        let highest = MAX_TRANSITIONS.ilog(letters.max(2)) as usize - 1;
        if order > highest {
            refuse!(
                LimitExceeded,
                "the model has order {order}, and on {letters} letters the limit is order {highest}"
            );
        }
        Ok(letters.pow(order as u32 + 1))
    }

    /// The model fitted on the count of each word of `order` + 1 letters, listed as contexts are numbered.
    pub(crate) fn from_counts(letters: Letters, order: usize, counts: &[u64]) -> Result<Model> {
        debug_assert_eq!(Model::check_size(letters.size(), order), Ok(counts.len()));
        Model::from_weights(letters, order, counts.iter().map(|&count| Fraction::from(count)).collect(), Vec::new())
    }

    /// From numbers in proportion to the frequency of each word of `order` + 1 letters.
    pub(super) fn from_weights(
        letters: Letters,
        order: usize,
        mut weights: Vec<Fraction>,
        mut warnings: Vec<String>,
    ) -> Result<Model> {
        let size = letters.size();
        let totals: Vec<Fraction> = weights.chunks(size).map(Fraction::total).collect();
        let total = Fraction::total(&totals);
        if total.is_zero() {
            refuse!(
                InvalidModel,
                "no word of {} letters occurs, so order {order} cannot be fitted; use a lower order",
                order + 1
            );
        }
        let overall: Vec<Fraction> =
            (0..size).map(|letter| Fraction::total(weights[letter..].iter().step_by(size)) / &total).collect();
        for (row, total) in weights.chunks_mut(size).zip(&totals) {
            if total.is_zero() {
                row.clone_from_slice(&overall);
            } else {
                row.iter_mut().for_each(|weight| *weight = weight.over(total));
            }
        }
        let unseen = totals.iter().filter(|total| total.is_zero()).count();
        if unseen > 0 {
            warnings.push(format!(
                "{unseen} of the {} contexts are never followed by a letter; after them, letters have their overall frequencies",
                totals.len()
            ));
        }
        let mut model = Model::new(letters, order, weights, warnings);
        if stationary::recurrent(&model).is_none() {
            model.warnings.push(
                "the model has several stationary laws, so it starts from the frequencies of its contexts".into(),
            );
            model.start = Some(totals.iter().map(|part| part / &total).collect());
        }
        Ok(model)
    }

    pub(crate) fn letters(&self) -> &Letters {
        &self.letters
    }

    pub(crate) fn order(&self) -> usize {
        self.order
    }

    /// The number of contexts, σ^order.
    pub(crate) fn contexts(&self) -> usize {
        self.double.len() / self.letters.size()
    }

    /// The context after `text`. A text shorter than the order gives its own number in base σ.
    pub(crate) fn context(&self, text: &[u8]) -> usize {
        let last = &text[text.len().saturating_sub(self.order)..];
        last.iter().fold(0, |context, &letter| context * self.letters.size() + usize::from(letter))
    }

    #[inline]
    pub(crate) fn next_context(&self, context: usize, letter: u8) -> usize {
        (context * self.letters.size() + usize::from(letter)) % self.contexts()
    }

    /// The letters of a context, for a message.
    pub(crate) fn spell_context(&self, context: usize) -> String {
        let size = self.letters.size();
        let word: Vec<u8> =
            (0..self.order as u32).rev().map(|place| (context / size.pow(place) % size) as u8).collect();
        String::from_utf8_lossy(&self.letters.spell(&word)).into_owned()
    }

    /// The chance of `letter` after `context`.
    #[inline]
    pub(crate) fn probability<T: Scalar>(&self, context: usize, letter: u8) -> T {
        let entry = context * self.letters.size() + usize::from(letter);
        T::from_parts(&self.exact[entry], self.double[entry])
    }

    /// The letters that can follow `context`.
    pub(crate) fn successors(&self, context: usize) -> impl Iterator<Item = u8> + '_ {
        let row = &self.double[context * self.letters.size()..][..self.letters.size()];
        (0..=u8::MAX).zip(row).filter(|&(_, &chance)| chance > 0.0).map(|(letter, _)| letter)
    }

    /// Whether no start was given, so that every position of the text has the same law.
    pub(crate) fn starts_stationary(&self) -> bool {
        self.start.is_none()
    }

    /// The same chain started from its stationary law, if it has only one.
    pub(crate) fn settled(&self) -> Model {
        let start = self.start.clone().filter(|_| stationary::recurrent(self).is_none());
        Model { start, ..self.clone() }
    }

    /// The law of the first `order` letters.
    pub(crate) fn start<T: Scalar>(&self, control: &Control) -> Result<Vec<T>> {
        match &self.start {
            Some(start) => Ok(start.iter().map(T::from_fraction).collect()),
            None => self.stationary(control),
        }
    }

    /// The law of a context in the long run. Fails if there are several.
    pub(crate) fn stationary<T: Scalar>(&self, control: &Control) -> Result<Vec<T>> {
        if T::EXACT {
            return Ok(stationary::exact(self, control)?.iter().map(T::from_fraction).collect());
        }
        let law = match self.stationary.get() {
            Some(law) => law,
            None => {
                let law = stationary::rounded(self, control)?;
                self.stationary.get_or_init(|| law)
            }
        };
        Ok(law.iter().map(|&chance| T::from_parts(&Fraction::try_from(chance).unwrap_or_default(), chance)).collect())
    }

    /// What was changed or assumed in making the model.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
