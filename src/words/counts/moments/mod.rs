//! Means, covariances and mixed moments of counts.

mod covariance;
mod list;
mod mixed;
mod plan;
mod recurrence;
mod reply;
mod request;

use list::{MomentList, entry};
use plan::{ModelProfile, Task};
pub use reply::{ExactLimits, ExactMoments, JointTest, MomentValues, Moments};
pub use request::MomentsRequest;

use super::CountQuery;
use crate::Control;
use crate::control::Budget;
use crate::error::Result;
use crate::model::Model;
use crate::numeric::{Scalar, Wide};

/// The moments of the counts of the request's words under its model.
///
/// ```
/// use oddmer::words::counts::{MomentsRequest, moments};
/// let mut request = MomentsRequest::new(["AA", "AC"]);
/// request.length = Some(17.into());
/// let reply = moments(&request, &Default::default())?;
/// assert_eq!(reply.values.mean, [Some(1.0), Some(1.0)]);
/// assert_eq!(reply.per_letter.covariance[1][1], Some(13.0 / 256.0));
/// # Ok::<(), oddmer::Error>(())
/// ```
pub fn moments(request: &MomentsRequest, control: &Control) -> Result<Moments> {
    let model = Model::from_choice(request.model.as_ref())?;
    let query = CountQuery::new(&model, &request.words, request.strand)?.over(request.length.as_ref(), None)?;
    Ok(query.moments(request, control)?.reply)
}

/// A reply, with its means and covariances also in a form that keeps their range.
pub(crate) struct WideMoments {
    pub(crate) reply: Moments,
    totals: Vec<Wide>,
}

impl WideMoments {
    pub(crate) fn mean(&self, word: usize) -> Wide {
        self.totals[word]
    }

    pub(crate) fn covariance(&self, row: usize, column: usize) -> Wide {
        self.totals[entry(self.reply.words.len(), row, column)]
    }
}

/// The results of the tasks in one list. `None` stands for a mixed moment whose exponents are all 0.
fn gather<T: Scalar>(
    tasks: &[Option<Task>],
    mut run: impl FnMut(&Task) -> Result<MomentList<T>>,
) -> Result<MomentList<T>> {
    let mut all = MomentList { totals: Vec::new(), limits: Vec::new() };
    for task in tasks {
        all.append(match task {
            Some(task) => run(task)?,
            None => MomentList { totals: vec![T::one()], limits: vec![Some(T::one())] },
        });
    }
    Ok(all)
}

impl CountQuery<'_> {
    pub(crate) fn moments(&self, request: &MomentsRequest, control: &Control) -> Result<WideMoments> {
        request.check()?;
        let budget =
            &mut Budget::new(control, "the moments", "use fewer or shorter words, lower exponents or a lower order");
        let profile = ModelProfile::new(self, budget)?;
        let mut tasks = vec![Some(Task::new(self.clone(), profile, None, budget)?)];
        for exponents in &request.mixed {
            let used =
                exponents.iter().map(|&exponent| exponent as usize).enumerate().filter(|&(_, exponent)| exponent > 0);
            let (words, exponents): (Vec<_>, Vec<_>) = used.unzip();
            let task = (!words.is_empty()).then(|| Task::new(self.only(&words)?, profile, Some(exponents), budget));
            tasks.push(task.transpose()?);
        }

        let (words, mut warnings) = (self.set.len(), self.model.warnings().to_vec());
        let exact_budget =
            &mut Budget::new(control, "the exact moments", "leave out exact, or use a shorter length or fewer words");
        let exact =
            request.exact.then(|| gather(&tasks, |task| task.exact(&mut warnings, exact_budget))).transpose()?;
        let found = match &exact {
            Some(exact) if exact.limits.iter().all(Option::is_some) => exact.to_wide(),
            _ => gather(&tasks, |task| task.rounded(&mut warnings, budget))?,
        };
        if found.limits[0].is_some() && found.limits[..entry(words, words, 0)].contains(&None) {
            warnings.push(
                "some covariances grow as the square of the length and have no limit per letter, as the source can end up in separate sets of contexts".into(),
            );
        }
        warnings.dedup();
        let totals: Vec<_> = found.totals.iter().copied().map(Some).collect();
        let reply = Moments {
            words: self.set.labels(),
            names: None,
            strand: self.strand,
            length: self.has_text.then(|| self.letters()),
            segments: self.has_text.then(|| self.segments()),
            values: if self.has_text { MomentValues::new(words, &totals) } else { MomentValues::default() },
            per_letter: MomentValues::new(words, &found.limits),
            observed: None,
            z: None,
            log10_z: None,
            joint_test: None,
            exact: exact.map(|exact| ExactMoments::new(words, self.has_text.then_some(&exact.totals), &exact.limits)),
            warnings,
        };
        Ok(WideMoments { reply, totals: found.totals })
    }
}
