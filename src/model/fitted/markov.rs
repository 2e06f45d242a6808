//! A fitted Markov chain in its stationary state, and how long it remembers a context.

use crate::Control;
use crate::error::{Result, refuse};
use crate::model::{Model, Windows};
use crate::sequence::{Alphabet, Letters};

/// The most entries of a dense table of words: order 10 on DNA, order 4 on protein.
pub(crate) const MAX_TRANSITIONS: usize = 1 << 22;
/// Up to this many contexts the stationary law comes from [`Model`], by elimination.
const MAX_SOLVED_CONTEXTS: usize = 512;
/// The most multiplications for one walk of the chain.
const MAX_WORK: usize = 4_000_000_000;
/// A walk has settled when this little probability is out of place.
const SETTLED: f64 = 1e-13;

/// The chain of [`Model::from_counts`], of order 1 or more, in doubles alone so that it can be larger.
#[derive(Debug)]
pub(crate) struct Markov {
    size: usize,
    /// By context, then letter.
    transitions: Vec<f64>,
    stationary: Vec<f64>,
}

impl Markov {
    /// Fits on the count of each word of `order` + 1 of `size` letters, listed by its number in base `size`.
    pub(crate) fn fit(size: usize, order: usize, counts: &[u64], control: &Control) -> Result<Markov> {
        let total = counts.iter().sum::<u64>() as f64;
        if total == 0.0 {
            refuse!(
                InvalidModel,
                "no word of {} letters occurs, so order {order} cannot be fitted; use a lower order",
                order + 1
            );
        }
        let overall: Vec<f64> =
            (0..size).map(|letter| counts[letter..].iter().step_by(size).sum::<u64>() as f64 / total).collect();
        let (mut transitions, mut frequencies) = (Vec::with_capacity(counts.len()), Vec::new());
        for row in counts.chunks(size) {
            let followed = row.iter().sum::<u64>() as f64;
            frequencies.push(followed / total);
            if followed == 0.0 {
                transitions.extend_from_slice(&overall);
            } else {
                transitions.extend(row.iter().map(|&count| count as f64 / followed));
            }
        }
        let mut chain = Markov { size, transitions, stationary: frequencies };
        if chain.stationary.len() > MAX_SOLVED_CONTEXTS {
            chain.settle(control)?;
            return Ok(chain);
        }
        let letters: Vec<u8> = (0..=u8::MAX).take(size).collect();
        let model = Model::from_counts(Letters::new(Alphabet::Text, &letters), order, counts)?;
        if !model.starts_stationary() {
            refuse!(
                InvalidModel,
                "under order {order} some contexts never lead to each other, so the chain has no single stationary law \
                 for variance=known; use a lower order, or variance=fitted"
            );
        }
        chain.stationary = model.stationary(control)?;
        Ok(chain)
    }

    /// The stationary chance of a context.
    pub(crate) fn chance(&self, context: usize) -> f64 {
        self.stationary[context]
    }

    pub(crate) fn transition(&self, context: usize, letter: u8) -> f64 {
        self.transitions[context * self.size + usize::from(letter)]
    }

    pub(crate) fn contexts(&self) -> usize {
        self.stationary.len()
    }

    /// Moves weights on contexts one letter on. The successors of consecutive contexts are consecutive too.
    fn advance(&self, from: &[f64], to: &mut [f64]) {
        to.fill(0.0);
        for (weights, rows) in from.chunks(from.len() / self.size).zip(self.transitions.chunks(from.len())) {
            for ((&weight, row), targets) in weights.iter().zip(rows.chunks(self.size)).zip(to.chunks_mut(self.size)) {
                targets.iter_mut().zip(row).for_each(|(target, chance)| *target += weight * chance);
            }
        }
    }

    /// Pays for one step of a walk.
    fn spend(&self, step: usize, control: &Control) -> Result<()> {
        let cost = self.transitions.len() + 16;
        if step > MAX_WORK / cost {
            refuse!(
                LimitExceeded,
                "the fitted chain forgets its past too slowly for variance=known, as the sequence is short or \
                 repetitive for this order; use a lower order, or variance=fitted"
            );
        }
        if step.is_multiple_of((1 << 18) / cost + 1) { control.check() } else { Ok(()) }
    }

    /// Walks from the observed frequencies, which miss the stationary law only by the segments' ends.
    fn settle(&mut self, control: &Control) -> Result<()> {
        let mut next = vec![0.0; self.contexts()];
        for step in 1.. {
            self.spend(step, control)?;
            self.advance(&self.stationary, &mut next);
            let mut moved = 0.0;
            for (chance, &after) in self.stationary.iter_mut().zip(&next) {
                moved += (after - *chance).abs();
                // An eighth stays in place, so that a periodic chain settles too.
                *chance += 0.875 * (after - *chance);
            }
            if moved < SETTLED {
                break;
            }
        }
        Ok(())
    }

    /// For each context s: Σ W(`span` + t)·(P(s after t more letters) − π(s)) over t ≥ 1, from this law of the context.
    pub(crate) fn memory(
        &self,
        mut law: Vec<f64>,
        span: u64,
        windows: &Windows,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let (mut next, mut sums) = (vec![0.0; law.len()], vec![0.0; law.len()]);
        for step in 1.. {
            let places = windows.count(span + step as u64) as f64;
            if places == 0.0 {
                break;
            }
            self.spend(step, control)?;
            self.advance(&law, &mut next);
            // The first step takes out the stationary part, and the later ones what rounding puts back.
            let (mass, mut left) = (next.iter().sum::<f64>(), 0.0);
            for (((deviation, after), chance), sum) in law.iter_mut().zip(&next).zip(&self.stationary).zip(&mut sums) {
                *deviation = after - mass * chance;
                *sum += places * *deviation;
                left += deviation.abs();
            }
            if left < SETTLED {
                break;
            }
        }
        Ok(sums)
    }
}
