//! The law of the total count of some words, and the joint law of their counts.

mod complex;
mod direct;
mod exact;
mod inversion;
mod joint;
mod law;
mod process;
mod reply;
mod request;
mod series;
mod solver;
#[cfg(test)]
mod tests;
mod tilt;

use exact::ExactLaw;
pub use reply::{Distribution, DistributionMethod, ExactDistribution, ExactOutcome, Outcome};
pub use request::DistributionRequest;
use solver::{Solver, tails_of};

use super::CountQuery;
use crate::Control;
use crate::control::Budget;
use crate::error::{Code, Result, refuse};
use crate::model::Model;
use crate::numeric::{Fraction, Scalar, Wide};

const DEFAULT_MAX_COUNT: usize = 1000;
const MAX_COUNT: usize = 200_000;
/// Where `max_count` is left out and its list would take more steps than this, the list is shortened.
const DEFAULT_STEPS: f64 = 3e9;

/// The law of the total count of the request's words under its model.
///
/// ```
/// use oddmer::words::counts::{DistributionRequest, distribution};
/// let mut request = DistributionRequest::new(["GCTGG", "CCAGC"]);
/// (request.length, request.observed) = (Some(48_502.into()), Some(210.into()));
/// let reply = distribution(&request, &Default::default())?;
/// assert_eq!(format!("{:.6e}", reply.p_at_least.unwrap()), "2.090885e-24");
/// # Ok::<(), oddmer::Error>(())
/// ```
pub fn distribution(request: &DistributionRequest, control: &Control) -> Result<Distribution> {
    let model = Model::from_choice(request.model.as_ref())?;
    let query = CountQuery::new(&model, &request.words, request.strand)?.over(request.length.as_ref(), None)?;
    query.distribution(request, None, control)
}

/// The numbers of a reply, in either arithmetic.
struct Probabilities<T> {
    probabilities: Vec<T>,
    beyond: T,
    /// At least, and at most.
    tails: Option<(T, T)>,
    joint: Option<Vec<(Vec<u32>, T)>>,
}

impl<T: Scalar> Probabilities<T> {
    fn new(mut law: Vec<T>, max_count: usize, tails: Option<(T, T)>, joint: Option<Vec<(Vec<u32>, T)>>) -> Self {
        let beyond = T::total(law.iter().skip(max_count + 1));
        law.resize(max_count + 1, T::zero());
        Self { probabilities: law, beyond, tails, joint }
    }
}

impl<T> Probabilities<T> {
    fn map<U>(&self, change: impl Fn(&T) -> U) -> Probabilities<U> {
        let outcomes = |joint: &Vec<(Vec<u32>, T)>| {
            joint.iter().map(|(counts, chance)| (counts.clone(), change(chance))).collect()
        };
        Probabilities {
            probabilities: self.probabilities.iter().map(&change).collect(),
            beyond: change(&self.beyond),
            tails: self.tails.as_ref().map(|(at_least, at_most)| (change(at_least), change(at_most))),
            joint: self.joint.as_ref().map(outcomes),
        }
    }
}

fn joint_budget(control: &Control) -> Budget<'_> {
    Budget::new(control, "the joint law", "leave out joint, or use a shorter length or fewer words")
}

fn exact_probabilities(
    solver: &Solver,
    request: &DistributionRequest,
    observed: Option<u64>,
    control: &Control,
) -> Result<Probabilities<Fraction>> {
    let budget =
        &mut Budget::new(control, "the exact law", "leave out exact, or use a shorter length or a lower max_count");
    let (exact, max_count) =
        (ExactLaw::new(solver.process.query, budget)?, request.max_count.unwrap_or(DEFAULT_MAX_COUNT));
    let needed = observed.unwrap_or(0).max(max_count as u64).min(solver.most()).min(u32::MAX.into());
    let law = exact.law(needed as usize + 1, &solver.costs, budget)?;
    let joint = request.joint.then(|| exact.joint(&mut joint_budget(control))).transpose()?;
    let tails = observed.map(|count| tails_of(&law, count));
    Ok(Probabilities::new(law, max_count, tails, joint))
}

fn rounded_probabilities(
    solver: &Solver,
    request: &DistributionRequest,
    observed: Option<u64>,
    control: &Control,
) -> Result<(Probabilities<Wide>, DistributionMethod)> {
    let joint = || joint::joint_law(solver.process.query, &solver.process.chain, 0.0, &mut joint_budget(control));
    let joint = request.joint.then(joint).transpose()?;
    let budget = Budget::new(control, "the law of the count", "use a lower max_count, a shorter length or fewer words");
    let mut max_count = request.max_count.unwrap_or(DEFAULT_MAX_COUNT);
    let (law, method) = loop {
        let optional = request.max_count.is_none() && max_count > 0;
        let mut budget = if optional { budget.clone().at_most(DEFAULT_STEPS) } else { budget.clone() };
        match solver.law(max_count + 1, &mut budget) {
            Err(error) if optional && error.code() == Code::LimitExceeded => max_count /= 4,
            result => break result?,
        }
    };
    let tails = |count: u64| {
        if count <= max_count as u64 {
            return Ok(tails_of(&law, count));
        }
        solver.tails(count, &mut budget.clone())
    };
    let tails = observed.map(tails).transpose()?;
    let numbers = Probabilities::new(law, max_count, tails, joint);
    // Rounding must not show as a chance above 1.
    let numbers = numbers.map(|&chance| if chance > Wide::ONE { Wide::ONE } else { chance });
    Ok((numbers, method))
}

impl CountQuery<'_> {
    /// `counts` are the words' counts in an index.
    pub(crate) fn distribution(
        &self,
        request: &DistributionRequest,
        counts: Option<Vec<u64>>,
        control: &Control,
    ) -> Result<Distribution> {
        if !self.has_text {
            refuse!(InvalidParameter, "length is missing; give the number of letters in the text, or ask an index");
        }
        if let Some(count) = request.max_count.filter(|&count| count > MAX_COUNT) {
            refuse!(
                LimitExceeded,
                "max_count is {count}, and the limit is {MAX_COUNT}; the tails at observed need no list"
            );
        }
        let observed = request.observed.as_ref().map(|count| count.whole("observed", u64::MAX)).transpose()?;
        let observed = observed.or(counts.as_ref().map(|counts| counts.iter().sum()));
        let solver =
            Solver::new(self, &mut Budget::new(control, "the law of the count", "use fewer or shorter words"))?;
        let exact = request.exact.then(|| exact_probabilities(&solver, request, observed, control)).transpose()?;
        let (numbers, method) = match &exact {
            Some(exact) => (exact.map(Fraction::to_wide), DistributionMethod::Direct),
            None => rounded_probabilities(&solver, request, observed, control)?,
        };

        let Probabilities { probabilities, beyond, tails, joint } = numbers;
        let (at_least, at_most) = tails.unzip();
        if probabilities.iter().chain(&at_least).chain(&at_most).any(|chance| chance.parts().1 < i64::MIN / 4 * 3) {
            refuse!(LimitExceeded, "a probability is below 10^(-2e18), the limit; use a shorter length");
        }
        let (max_count, mut warnings) = (probabilities.len() - 1, self.model.warnings().to_vec());
        if request.max_count.is_none() && max_count < DEFAULT_MAX_COUNT {
            warnings
                .push(format!("probabilities stop at {max_count}, as more would be slow; give max_count to insist"));
        }
        let outcome = |(counts, chance): (_, Wide)| Outcome {
            counts,
            probability: chance.plain(),
            log10_probability: chance.log10(),
        };
        Ok(Distribution {
            words: self.set.labels(),
            names: None,
            strand: self.strand,
            length: self.letters(),
            segments: self.segments(),
            observed,
            observed_counts: counts,
            p_at_least: at_least.and_then(Wide::plain),
            log10_p_at_least: at_least.and_then(Wide::log10),
            p_at_most: at_most.and_then(Wide::plain),
            log10_p_at_most: at_most.and_then(Wide::log10),
            method,
            max_count,
            log10_probabilities: probabilities.iter().map(|chance| chance.log10()).collect(),
            probabilities: probabilities.into_iter().map(Wide::plain).collect(),
            p_beyond: beyond.plain(),
            log10_p_beyond: beyond.log10(),
            joint: joint.map(|joint| joint.into_iter().map(outcome).collect()),
            exact: exact.map(|exact| exact.map(Fraction::to_string).into()),
            warnings,
        })
    }
}

impl From<Probabilities<String>> for ExactDistribution {
    fn from(Probabilities { probabilities, beyond, tails, joint }: Probabilities<String>) -> Self {
        let (p_at_least, p_at_most) = tails.unzip();
        let outcome = |(counts, probability)| ExactOutcome { counts, probability };
        let joint = joint.map(|joint| joint.into_iter().map(outcome).collect());
        Self { probabilities, p_beyond: beyond, p_at_least, p_at_most, joint }
    }
}
