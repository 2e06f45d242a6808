//! One pass over an index: which walks a plan needs, and their results together.

use super::contexts::Contexts;
use super::deficits::{self, Deficits};
use super::judge::{Judge, Pass};
use super::path::Weights;
use super::preceding::Preceding;
use super::ranking::{Best, Hit, Ranking};
use super::repeats::Repeats;
use super::short_words::ShortWords;
use super::workers::{pieces, share, threads};
use crate::analysis::Evaluator;
use crate::error::Result;
use crate::model::ModelName;

/// Counts the whole list, and gives the first `room` words that follow `after`.
pub(super) fn run(pass: &Pass, evaluator: &mut Evaluator, room: usize, after: Option<&Hit>) -> Result<Best> {
    let &Pass { index, text, plan, control, .. } = pass;
    let letters = index.letters().size();
    // The lengths below this one are judged by tables, and the others by a chain.
    let chained = match plan.model {
        ModelName::Max => usize::MAX,
        _ => plan.shortest + usize::from(evaluator.is_conditional(plan.shortest)),
    };
    let mut weights = None;
    if chained <= plan.longest && plan.model != ModelName::Max {
        evaluator.tabulate(control)?;
        weights = Some(Weights::new(evaluator.chain(chained, control)?, index.windows(), letters));
    }
    let short_words = plan.needs_census().then(|| ShortWords::new(index, evaluator, plan, control)).transpose()?;
    let extends_left = short_words.is_none() && !plan.ties && (plan.over || chained > plan.shortest);
    let preceding = extends_left.then(|| Preceding::new(index, text, control)).transpose()?;

    let judge = |_| Judge::new(pass, evaluator.clone(), Ranking::new(text, room, after));
    let mut judges: Vec<Judge> = (0..threads(index)).map(judge).collect();
    if let Some(short_words) = &short_words {
        share(&mut judges, deficits::tasks(letters), |judge, prefix| short_words.scan(judge, &prefix))?;
    } else if plan.ties {
        share(&mut judges, deficits::tasks(letters), |judge, prefix| deficits::list_all(judge, &prefix))?;
    } else {
        if let Some(preceding) = &preceding {
            share(&mut judges, pieces(index).into_iter(), |judge, piece| {
                let mut repeats = weights.as_ref().map(|weights| Repeats::new(judge, preceding, weights, chained));
                if let Some(repeats) = repeats.as_mut().filter(|_| plan.over) {
                    repeats.scan(judge, piece)?;
                }
                if chained > plan.shortest {
                    Contexts::scan(judge, piece, preceding, plan.shortest..=plan.longest.min(chained - 1), repeats)?;
                }
                Ok(())
            })?;
        }
        if let Some(weights) = weights.as_ref().filter(|_| plan.under) {
            let scan = |judge: &mut Judge, prefix: Vec<u8>| Deficits::scan(judge, &prefix, weights, chained);
            share(&mut judges, deficits::tasks(letters), scan)?;
        }
    }
    index.intact()?;

    let mut ranking = Ranking::new(text, room, None);
    judges.into_iter().for_each(|judge| ranking.absorb(judge.ranking));
    Ok(ranking.finish())
}
