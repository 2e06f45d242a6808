//! An absorbing Markov chain, in the form that the solvers read.

use crate::numeric::Scalar;

/// The state in which the wait is over. It has no steps.
pub(super) const END: usize = 0;

/// A transition. Its chance is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) to: u32,
    /// An entry of [`Walk::chances`].
    pub(super) chance: u32,
    /// The comparisons that KMP spends on it, or 1 where those are not wanted. A step of cost 0 draws no letter.
    pub(super) cost: u32,
}

/// States are numbered in an order in which eliminating them makes few new transitions.
#[derive(Clone, Debug)]
pub(super) struct Walk<T> {
    pub(super) start: usize,
    pub(super) chances: Vec<T>,
    pub(super) steps: Vec<Step>,
    /// Where the steps of each state begin, and after the last state where they end.
    firsts: Vec<u32>,
}

impl<T: Scalar> Walk<T> {
    /// A walk that has only [`END`].
    pub(super) fn new() -> Self {
        Walk { start: END, chances: Vec::new(), steps: Vec::new(), firsts: vec![0, 0] }
    }

    /// Enters a chance in the table, for any number of steps to share.
    pub(super) fn keep(&mut self, chance: T) -> u32 {
        self.chances.push(chance);
        self.chances.len() as u32 - 1
    }

    /// Makes a state of the steps pushed since the last one.
    pub(super) fn close_state(&mut self) {
        self.firsts.push(self.steps.len() as u32);
    }

    /// The number of states, [`END`] included.
    pub(super) fn len(&self) -> usize {
        self.firsts.len() - 1
    }

    #[inline]
    pub(super) fn steps(&self, state: usize) -> &[Step] {
        &self.steps[self.firsts[state] as usize..self.firsts[state + 1] as usize]
    }

    #[inline]
    pub(super) fn chance(&self, step: &Step) -> &T {
        &self.chances[step.chance as usize]
    }

    /// 1 at `state` and 0 at the others.
    pub(super) fn unit(&self, state: usize) -> Vec<T> {
        let mut values = vec![T::zero(); self.len()];
        values[state] = T::one();
        values
    }
}

/// Solves the first-step equations x = c + Q x of a walk.
pub(super) trait Solver<T> {
    /// Turns the cost of a visit to each state into the expected total cost from each state. [`END`] holds 0.
    fn solve(&self, values: &mut [T], control: &crate::Control) -> crate::Result<()>;
}

/// How many turns of a loop may pass between looks at the clock: a fraction's step can take milliseconds.
pub(super) const fn stride<T: Scalar>() -> usize {
    if T::EXACT { 1 } else { 1 << 14 }
}
