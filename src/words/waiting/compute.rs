//! From a request and a model to the reply.

use super::cdf::{Horizon, Point};
use super::reply::{ExactVisits, ExactWaitingTime, Visits, WaitingTime};
use super::request::WaitingRequest;
use super::set_chain::Origin;
use super::wait::{MomentOptions, StateVisits, Statistics, Wait, only_word};
use crate::model::Model;
use crate::numeric::{Fraction, Wide};
use crate::pattern::WordSet;
use crate::sequence::Letters;
use crate::{Control, Result};

/// The reply, without what an index adds to it.
pub(crate) fn waiting_time_under(
    request: &WaitingRequest,
    set: &WordSet,
    model: &Model,
    control: &Control,
) -> Result<WaitingTime> {
    let (count, lengths, levels) = (request.moment_count()?, request.lengths()?, request.levels()?);
    let (word, after) = (only_word(set)?, request.seen(model.letters())?);
    let wait = Wait::new(set, word.as_deref(), model, Origin::Text(&after), control)?;
    let options = MomentOptions { moments: count, comparisons: request.comparisons, work: None };
    if request.visits {
        wait.check_visits()?;
    }
    if request.exact {
        wait.check_exact(options)?;
    }
    let Statistics { moments, first_word, comparisons, work } = wait.rounded_statistics(options)?;
    let state_visits = request.visits.then(|| wait.visits::<Wide>(None)).transpose()?;

    let (mut within, mut quantiles) = (None, None);
    let horizon =
        Horizon { length: lengths.iter().copied().max().unwrap_or(0), level: levels.iter().max().map(Point::level) };
    if !lengths.is_empty() || !levels.is_empty() {
        let cdf = wait.cdf(moments.raw[0], horizon)?;
        let chances = lengths.iter().map(|&length| control.check().map(|()| cdf.at(length).within));
        within = (!lengths.is_empty()).then(|| chances.collect::<Result<Vec<_>>>()).transpose()?;
        let found = levels.iter().map(|level| control.check().map(|()| cdf.quantile(Point::level(level))));
        quantiles = (!levels.is_empty()).then(|| found.collect::<Result<Vec<_>>>()).transpose()?;
    }

    let mut exact = None;
    if request.exact {
        let reach = quantiles.iter().flatten().map(|length| length.to_f64()).fold(horizon.length as f64, f64::max);
        let cdf =
            (within.is_some() || quantiles.is_some()).then(|| wait.exact_cdf(&lengths, &levels, reach)).transpose()?;
        let visits = state_visits
            .as_ref()
            .map(|state_visits| wait.visits(Some(state_visits.work)))
            .transpose()?
            .map(exact_visits);
        let Statistics { moments, first_word, comparisons, .. } =
            wait.statistics::<Fraction>(MomentOptions { work: Some(work), ..options })?;
        exact = Some(ExactWaitingTime {
            mean: moments.raw[0].to_string(),
            variance: moments.variance.to_string(),
            moments: texts(&moments.raw[..count]),
            first: texts(&first_word.first),
            mean_given_first: first_word
                .mean_given_first
                .iter()
                .map(|mean| mean.as_ref().map(Fraction::to_string))
                .collect(),
            within: cdf.as_ref().filter(|_| within.is_some()).map(|cdf| texts(&cdf.within)),
            quantiles: cdf.as_ref().filter(|_| quantiles.is_some()).map(|cdf| texts(&cdf.quantiles)),
            comparison_moments: comparisons.as_deref().map(texts),
            visits,
            gaps: None,
        });
    }

    Ok(WaitingTime {
        words: set.labels(),
        names: None,
        mean: moments.raw[0].plain(),
        log10_mean: moments.raw[0].log10(),
        variance: moments.variance.plain(),
        log10_variance: moments.variance.log10(),
        moments: plain(&moments.raw[..count]),
        log10_moments: log10(&moments.raw[..count]),
        first: plain(&first_word.first),
        log10_first: log10(&first_word.first),
        mean_given_first: first_word.mean_given_first.iter().map(|mean| mean.and_then(Wide::plain)).collect(),
        log10_mean_given_first: first_word.mean_given_first.iter().map(|mean| mean.and_then(Wide::log10)).collect(),
        within: within.as_deref().map(plain),
        log10_within: within.as_deref().map(log10),
        quantiles: quantiles.as_deref().map(plain),
        log10_quantiles: quantiles.as_deref().map(log10),
        comparison_moments: comparisons.as_deref().map(plain),
        log10_comparison_moments: comparisons.as_deref().map(log10),
        visits: state_visits.map(|state_visits| visits(state_visits, model.letters())),
        observed: None,
        gaps: None,
        exact,
        warnings: model.warnings().to_vec(),
    })
}

fn plain(values: &[Wide]) -> Vec<Option<f64>> {
    values.iter().map(|value| value.plain()).collect()
}

fn log10(values: &[Wide]) -> Vec<Option<f64>> {
    values.iter().map(|value| value.log10()).collect()
}

fn texts<T: ToString>(values: &[T]) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

fn rows<T, U>(matrix: &[Vec<T>], convert: fn(&[T]) -> Vec<U>) -> Vec<Vec<U>> {
    matrix.iter().map(|row| convert(row)).collect()
}

fn visits(StateVisits { states, start, matrices, .. }: StateVisits<Wide>, letters: &Letters) -> Visits {
    Visits {
        states: states.iter().map(|text| String::from_utf8_lossy(&letters.spell(text)).into_owned()).collect(),
        start,
        mean: rows(&matrices.mean, plain),
        log10_mean: rows(&matrices.mean, log10),
        variance: rows(&matrices.variance, plain),
        log10_variance: rows(&matrices.variance, log10),
        probability: rows(&matrices.probability, plain),
        log10_probability: rows(&matrices.probability, log10),
        states_visited: plain(&matrices.states_visited),
        log10_states_visited: log10(&matrices.states_visited),
    }
}

fn exact_visits(StateVisits { matrices, .. }: StateVisits<Fraction>) -> ExactVisits {
    ExactVisits {
        mean: rows(&matrices.mean, texts),
        variance: rows(&matrices.variance, texts),
        probability: rows(&matrices.probability, texts),
        states_visited: texts(&matrices.states_visited),
    }
}
