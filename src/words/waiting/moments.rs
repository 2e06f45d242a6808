//! The moments of the total cost of a walk.
//!
//! The binomial moments E C(X, k) follow each other by sums alone, and so do the raw moments from them.

use super::walk::{END, Solver, Step, Walk, stride};
use crate::numeric::{Scalar, Wide};
use crate::{Control, Result};

/// Below this share of the squared mean, a variance taken as a difference of moments has lost too many digits.
const SMALL_VARIANCE: f64 = 1e-2;

pub(super) struct Moments<T> {
    /// From the first on; at least two.
    pub(super) raw: Vec<T>,
    pub(super) variance: T,
}

/// The total cost from each state, where a step costs `price`.
fn total<T: Scalar>(
    walk: &Walk<T>,
    solver: &dyn Solver<T>,
    values: &mut Vec<T>,
    control: &Control,
    mut price: impl FnMut(&Step) -> T,
) -> Result<()> {
    values.clear();
    for state in 0..walk.len() {
        if state.is_multiple_of(stride::<T>()) {
            control.check()?;
        }
        let mut cost = T::zero();
        walk.steps(state).iter().for_each(|step| cost.add_product(walk.chance(step), &price(step)));
        values.push(cost);
    }
    solver.solve(values, control)
}

/// The first `count` moments of the number of letters drawn, for one solution each.
pub(super) fn of_letters<T: Scalar>(
    walk: &Walk<T>,
    solver: &dyn Solver<T>,
    count: usize,
    control: &Control,
) -> Result<Moments<T>> {
    let (mut last, mut next) = (mean_waits(walk, solver, control)?, Vec::with_capacity(walk.len()));
    let mut binomial = vec![last[walk.start].clone()];
    while binomial.len() < count.max(2) {
        total(walk, solver, &mut next, control, |step| {
            if step.cost > 0 { last[step.to as usize].clone() } else { T::zero() }
        })?;
        std::mem::swap(&mut last, &mut next);
        binomial.push(last[walk.start].clone());
    }
    let raw = raw_moments(&binomial);
    let square = raw[0].times(&raw[0]);
    let mut variance = raw[1].minus(&square);
    if !T::EXACT && variance.to_wide() < square.to_wide() * Wide::from(SMALL_VARIANCE) {
        variance = small_variance(walk, solver, control)?;
    }
    Ok(Moments { raw, variance })
}

/// The mean wait from each state.
fn mean_waits<T: Scalar>(walk: &Walk<T>, solver: &dyn Solver<T>, control: &Control) -> Result<Vec<T>> {
    let mut means: Vec<T> =
        (0..walk.len()).map(|state| T::from_u64(walk.steps(state).first().map_or(0, letters))).collect();
    solver.solve(&mut means, control)?;
    Ok(means)
}

fn letters(step: &Step) -> u64 {
    step.cost.min(1).into()
}

/// The variance of a wait that is nearly fixed: the sum, over its steps, of the variance of the wait then expected.
fn small_variance<T: Scalar>(walk: &Walk<T>, solver: &dyn Solver<T>, control: &Control) -> Result<T> {
    if is_fixed(walk) {
        return Ok(T::zero());
    }
    let means = mean_waits(walk, solver, control)?;
    let spread = |steps: &[Step]| {
        // Measured from the likeliest step, which then adds no rounding to a tiny variance.
        let likeliest =
            steps.iter().reduce(|best, step| if walk.chance(step) > walk.chance(best) { step } else { best })?;
        let (mut shift, mut square) = (T::zero(), T::zero());
        for step in steps {
            let difference = means[step.to as usize].minus(&means[likeliest.to as usize]);
            shift.add_product(walk.chance(step), &difference);
            square.add_product(walk.chance(step), &difference.times(&difference));
        }
        Some(square.minus(&shift.times(&shift)))
    };
    let mut values: Vec<T> = (0..walk.len()).map(|state| spread(walk.steps(state)).unwrap_or_else(T::zero)).collect();
    solver.solve(&mut values, control)?;
    Ok(values.swap_remove(walk.start))
}

/// Whether every path to the end has the same number of letters.
fn is_fixed<T: Scalar>(walk: &Walk<T>) -> bool {
    let (mut drawn, mut stack) = (vec![None; walk.len()], vec![(walk.start, 0)]);
    while let Some((state, count)) = stack.pop() {
        match drawn[state].replace(count) {
            Some(other) if other != count => return false,
            Some(_) => {}
            None => stack.extend(walk.steps(state).iter().map(|step| (step.to as usize, count + letters(step)))),
        }
    }
    drawn[END].is_some()
}

/// The first `count` raw moments of the number of comparisons.
pub(super) fn of_comparisons<T: Scalar>(
    walk: &Walk<T>,
    solver: &dyn Solver<T>,
    count: usize,
    control: &Control,
) -> Result<Vec<T>> {
    let mut levels: Vec<Vec<T>> = Vec::new();
    for order in 1..=count {
        let mut values = Vec::with_capacity(walk.len());
        // Vandermonde: C(cost + rest, order) = Σ C(cost, taken) C(rest, order − taken).
        total(walk, solver, &mut values, control, |step| {
            let (mut sum, mut ways) = (T::zero(), T::one());
            for taken in 1..=order.min(step.cost as usize) {
                ways = ways * T::from_u64(u64::from(step.cost) + 1 - taken as u64) / T::from_u64(taken as u64);
                match (order - taken).checked_sub(1) {
                    Some(level) => sum.add_product(&ways, &levels[level][step.to as usize]),
                    None => sum.add_assign_ref(&ways),
                }
            }
            sum
        })?;
        levels.push(values);
    }
    Ok(raw_moments(&levels.iter().map(|values| values[walk.start].clone()).collect::<Vec<_>>()))
}

/// E X^k = Σ (the maps from k things onto j things) E C(X, j).
fn raw_moments<T: Scalar>(binomial: &[T]) -> Vec<T> {
    let mut onto = vec![T::zero(); binomial.len() + 1];
    onto[0] = T::one();
    let next = |_| {
        for j in (1..onto.len()).rev() {
            onto[j] = onto[j].plus(&onto[j - 1]) * T::from_u64(j as u64);
        }
        onto[0] = T::zero();
        T::dot(&onto[1..], binomial)
    };
    binomial.iter().map(next).collect()
}
