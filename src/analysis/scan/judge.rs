//! One thread's verdicts on words, and its account of the work done.

use std::sync::atomic::{AtomicU64, Ordering};

use super::floors::Cell;
use super::path::Path;
use super::plan::{Plan, QUICK_CONTEXTS};
use super::ranking::{Key, Ranking, Spelling};
use super::request::Sort;
use crate::Control;
use crate::analysis::{Estimate, Evaluator, Score};
use crate::error::{Result, refuse};
use crate::index::Index;
use crate::model::VarianceKind;
use crate::numeric::Wide;

/// Work is counted in rough nanoseconds. A scan may spend a minute, and more on a long text.
const BASE_WORK: u64 = 60_000_000_000;
const WORK_A_LETTER: u64 = 4000;
const WORK_BETWEEN_CHECKS: u64 = 1_000_000;
/// The work of looking at one node or word.
pub(super) const STEP: u64 = 20;
const EVALUATION: u64 = 300;

/// What all threads of one pass over an index share.
pub(super) struct Pass<'a> {
    pub(super) index: &'a Index,
    pub(super) text: &'a [u8],
    pub(super) plan: &'a Plan,
    pub(super) control: &'a Control,
    pub(super) work: AtomicU64,
}

pub(super) struct Judge<'a, 'e> {
    pub(super) pass: &'a Pass<'a>,
    evaluator: Evaluator<'e>,
    pub(super) ranking: Ranking<'a>,
    /// Whether the evaluator's last word was a path, whose start it need not read again.
    on_path: bool,
    unreported_work: u64,
}

impl<'a, 'e> Judge<'a, 'e> {
    pub(super) fn new(pass: &'a Pass<'a>, evaluator: Evaluator<'e>, ranking: Ranking<'a>) -> Self {
        Self { pass, evaluator, ranking, on_path: false, unreported_work: 0 }
    }

    /// Counts work, and fails if the scan should stop.
    #[inline]
    pub(super) fn spend(&mut self, work: u64) -> Result<()> {
        self.unreported_work += work;
        if self.unreported_work < WORK_BETWEEN_CHECKS { Ok(()) } else { self.report_work() }
    }

    #[cold]
    fn report_work(&mut self) -> Result<()> {
        let done = self.pass.work.fetch_add(std::mem::take(&mut self.unreported_work), Ordering::Relaxed);
        if done > BASE_WORK + WORK_A_LETTER * self.pass.text.len() as u64 {
            refuse!(
                LimitExceeded,
                "too many words, or too long ones, could pass for this scan to be answered in full; \
                 lower max_length, max_e_value or the order of the model, or raise min_count"
            );
        }
        self.pass.control.check()
    }

    /// The work of an estimate for a word of `length` letters, of which `new` must be read.
    fn cost(&self, length: usize, new: usize) -> u64 {
        let letters = self.pass.index.letters().size() as u64;
        let contexts = letters.saturating_pow(self.evaluator.order(length) as u32);
        let walks = self.pass.plan.variance == VarianceKind::Known && contexts > QUICK_CONTEXTS as u64;
        let a_letter = if self.evaluator.is_independent() { 5 } else { 30 };
        EVALUATION + a_letter * new as u64 + if walks { 30 * contexts * letters } else { 0 }
    }

    fn estimate(&mut self, word: &[u8]) -> Result<Estimate> {
        self.spend(self.cost(word.len(), word.len()))?;
        self.on_path = false;
        self.evaluator.estimate(word, self.pass.control)
    }

    /// The estimate for the word of `path`. Under independent letters it costs only what is new since the last one.
    pub(super) fn estimate_path(&mut self, path: &mut Path) -> Result<Estimate> {
        let unchanged = path.take_unchanged();
        let word = path.letters();
        let shared = if self.on_path && self.evaluator.is_independent() { unchanged } else { 0 };
        self.spend(self.cost(word.len(), word.len() - shared))?;
        self.on_path = true;
        self.evaluator.estimate_extending(word, shared, self.pass.control)
    }

    /// The score of a word that passes every filter of the request.
    pub(super) fn verdict(&self, length: usize, count: u64, estimate: &Estimate) -> Option<Score> {
        let hopeful = self.pass.plan.could_pass(length, estimate.ln_floor(count));
        hopeful.then(|| estimate.score(count)).filter(|score| self.passes(length, score))
    }

    pub(super) fn passes(&self, length: usize, score: &Score) -> bool {
        let plan = self.pass.plan;
        plan.admits_count(score.count)
            && plan.admits_direction(score.direction, score.count)
            && self.evaluator.ln_e_value(length, score.ln_p) <= plan.ln_threshold
    }

    pub(super) fn assess(&mut self, word: &[u8], count: u64) -> Result<Option<Score>> {
        let estimate = self.estimate(word)?;
        Ok(self.verdict(word.len(), count, &estimate))
    }

    pub(super) fn assess_cell(&mut self, length: usize, cell: Cell) -> Result<Option<Score>> {
        self.spend(EVALUATION)?;
        Ok(self.verdict(length, cell.count, &Estimate::hypergeometric(cell.prefix, cell.suffix, cell.middle)))
    }

    /// Puts a word that passed, and that no other word stands for, on the list.
    #[inline]
    pub(super) fn list(&mut self, length: usize, score: &Score, spell: impl FnOnce() -> Spelling) {
        let z = match (self.pass.plan.sort, score.direction) {
            (Sort::Significance, _) => 0.0,
            (Sort::Z, None) => f64::INFINITY,
            // A deviation where the model allows no variance is beyond any z.
            (Sort::Z, Some(_)) => score.z().map_or(f64::NEG_INFINITY, |z| -z.log10().unwrap_or(f64::NEG_INFINITY)),
        };
        // Rounded as in the report, so that equal printed values are in the order of length and word.
        let words = Wide::from(self.pass.index.letters().size() as u64).pow(length as u64);
        let log10_e_value = (Wide::from_ln(score.ln_p) * words).log10().unwrap_or(f64::NEG_INFINITY);
        self.ranking.add(Key { z, log10_e_value, length }, score.count, spell);
    }
}
