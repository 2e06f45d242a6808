//! The solver for the chain of one word: one pass up its rungs and one pass down.
//!
//! Zhang and Jin solve for the cost y(i) of reaching rung i, and answer with the difference y(m) − y(i). This solves
//! for the cost of climbing each single rung. It is the same system, but all sums, so doubles lose no digits.

use super::elimination::Elimination;
use super::ladder::Ladder;
use super::walk::{Solver, stride};
use crate::numeric::Scalar;
use crate::{Control, Result};

pub(super) struct Climb<'a, T> {
    ladder: &'a Ladder<T>,
    ground: Elimination<T>,
}

impl<'a, T: Scalar> Climb<'a, T> {
    pub(super) fn new(ladder: &'a Ladder<T>, control: &Control) -> Result<Self> {
        Ok(Climb { ladder, ground: Elimination::new(&ladder.walk, ladder.rungs + 1, control)? })
    }

    /// The multiplications spent on the ground, and those that one solution costs.
    pub(super) fn work(&self) -> (u64, u64) {
        (self.ground.work.0, self.ground.work.1 + self.ladder.walk.steps.len() as u64)
    }
}

/// For each height, the cost of climbing from it to some greater height.
struct Spans<T>(Vec<(u32, T)>);

impl<T: Scalar> Spans<T> {
    /// The cost of climbing from `height` to the top so far. It halves the path, so the next call is short.
    #[inline]
    fn up_from(&mut self, mut height: usize) -> T {
        let mut total = T::zero();
        while let Some((next, cost)) = self.0.get(height) {
            if let Some((beyond, more)) = self.0.get(*next as usize) {
                self.0[height] = (*beyond, cost.plus(more));
            }
            total.add_assign_ref(&self.0[height].1);
            height = self.0[height].0 as usize;
        }
        total
    }
}

impl<T: Scalar> Solver<T> for Climb<'_, T> {
    fn solve(&self, values: &mut [T], control: &Control) -> Result<()> {
        let Ladder { walk, rungs, highest_fall } = self.ladder;
        // The ground now holds the cost of reaching the lowest rung.
        self.ground.solve(values, control)?;
        // No span starts above the highest fall, which in most words is a few letters up. One sum covers the rest.
        let (mut spans, mut above, mut from_lowest) =
            (Spans::<T>(Vec::with_capacity(*highest_fall)), T::zero(), T::zero());
        for (height, state) in (1..rungs + 1).rev().enumerate() {
            if state.is_multiple_of(stride::<T>()) {
                control.check()?;
            }
            let steps = walk.steps(state);
            let mut cost = values[state].clone();
            for fall in &steps[1..] {
                let to = fall.to as usize;
                match rungs.checked_sub(to) {
                    None => cost.add_product(walk.chance(fall), &values[to].plus(&from_lowest)),
                    Some(0) => cost.add_product(walk.chance(fall), &from_lowest),
                    Some(height) => cost.add_product(walk.chance(fall), &spans.up_from(height).plus(&above)),
                }
            }
            let cost = cost.over(walk.chance(&steps[0]));
            from_lowest.add_assign_ref(&cost);
            if height < *highest_fall {
                spans.0.push((height as u32 + 1, cost.clone()));
            } else {
                above.add_assign_ref(&cost);
            }
            values[state] = cost;
        }
        let mut total = T::zero();
        for (state, value) in values.iter_mut().enumerate() {
            if state.is_multiple_of(stride::<T>()) {
                control.check()?;
            }
            *value = value.plus(&total);
            if state <= *rungs {
                total = value.clone();
            }
        }
        Ok(())
    }
}
