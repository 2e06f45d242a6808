//! The law of a Markov chain's context in the long run.

use super::Model;
use crate::Control;
use crate::error::{Result, refuse};
use crate::numeric::{Fraction, Scalar, Wide};

/// Elimination is cubic in the number of contexts, and in fractions the digits grow with it too.
const MAX_EXACT_CONTEXTS: usize = 64;
const MAX_ELIMINATED_CONTEXTS: usize = 512;
const MAX_SWEEP_STEPS: usize = 500_000_000;

/// The contexts that the chain keeps returning to, ascending; `None` if they form several separate sets.
pub(super) fn recurrent(model: &Model) -> Option<Vec<usize>> {
    let contexts = model.contexts();
    let forward: Vec<Vec<usize>> = (0..contexts)
        .map(|from| model.successors(from).map(|letter| model.next_context(from, letter)).collect())
        .collect();
    let mut backward = vec![Vec::new(); contexts];
    for (from, targets) in forward.iter().enumerate() {
        targets.iter().for_each(|&to| backward[to].push(from));
    }
    let spread = |edges: &[Vec<usize>], seen: &mut [bool], from: usize| {
        let mut stack = vec![from];
        seen[from] = true;
        while let Some(context) = stack.pop() {
            stack.extend(edges[context].iter().filter(|&&to| !std::mem::replace(&mut seen[to], true)));
        }
    };
    // Of backward searches that together cover every context, the last one starts in a closed set.
    let in_use = || (0..contexts).filter(|&context| !forward[context].is_empty());
    let (mut seen, mut last) = (vec![false; contexts], None);
    for context in in_use() {
        if !seen[context] {
            spread(&backward, &mut seen, context);
            last = Some(context);
        }
    }
    let (mut leads_there, mut closed) = (vec![false; contexts], vec![false; contexts]);
    spread(&backward, &mut leads_there, last?);
    spread(&forward, &mut closed, last?);
    in_use().all(|context| leads_there[context]).then(|| (0..contexts).filter(|&context| closed[context]).collect())
}

pub(super) fn the_recurrent(model: &Model) -> Result<Vec<usize>> {
    match recurrent(model) {
        Some(contexts) => Ok(contexts),
        None => refuse!(
            InvalidModel,
            "the model has several stationary laws, as some of its contexts never lead to each other; give start, or join them"
        ),
    }
}

pub(super) fn exact(model: &Model, control: &Control) -> Result<Vec<Fraction>> {
    let contexts = the_recurrent(model)?;
    if contexts.len() > MAX_EXACT_CONTEXTS {
        refuse!(
            LimitExceeded,
            "the exact stationary law of {} contexts is past the limit of {MAX_EXACT_CONTEXTS}; give start, use a lower order, or leave out exact",
            contexts.len()
        );
    }
    eliminate(model, &contexts, control)
}

pub(super) fn rounded(model: &Model, control: &Control) -> Result<Vec<f64>> {
    let contexts = the_recurrent(model)?;
    let law = if contexts.len() <= MAX_ELIMINATED_CONTEXTS {
        eliminate::<Wide>(model, &contexts, control)?.iter().map(|chance| chance.to_f64()).collect()
    } else {
        iterate(model, &contexts, control)?
    };
    if let Some(&context) = contexts.iter().find(|&&context| !law[context].is_normal()) {
        let context = model.spell_context(context);
        refuse!(InvalidModel, "the stationary chance of {context:?} is below 1e-308; give start");
    }
    Ok(law)
}

/// The elimination of Grassmann, Taksar and Heyman. It never subtracts, so every entry keeps its digits.
fn eliminate<T: Scalar>(model: &Model, contexts: &[usize], control: &Control) -> Result<Vec<T>> {
    let mut rows = vec![vec![T::zero(); contexts.len()]; contexts.len()];
    for (row, &from) in rows.iter_mut().zip(contexts) {
        for letter in model.successors(from) {
            let to = contexts.partition_point(|&other| other < model.next_context(from, letter));
            row[to].add_assign_ref(&model.probability(from, letter));
        }
    }
    for last in (1..contexts.len()).rev() {
        let (kept, removed) = rows.split_at_mut(last);
        let exits = &removed[0][..last];
        let leaving = T::total(exits);
        for row in kept.iter_mut().filter(|row| !row[last].is_zero()) {
            control.check()?;
            let share = row[last].over(&leaving);
            for (entry, exit) in row.iter_mut().zip(exits).filter(|(_, exit)| !exit.is_zero()) {
                entry.add_product(&share, exit);
            }
            row[last] = share;
        }
    }
    let mut weights = vec![T::one()];
    for to in 1..contexts.len() {
        control.check()?;
        let mut weight = T::zero();
        weights.iter().zip(&rows).for_each(|(from, row)| weight.add_product(from, &row[to]));
        weights.push(weight);
    }
    let (total, mut law) = (T::total(&weights), vec![T::zero(); model.contexts()]);
    contexts.iter().zip(&weights).for_each(|(&context, weight)| law[context] = weight.over(&total));
    Ok(law)
}

/// Runs the chain from two different laws until they agree, which a chain that merely moves slowly cannot fake.
fn iterate(model: &Model, contexts: &[usize], control: &Control) -> Result<Vec<f64>> {
    let mut laws = vec![[0.0; 2]; model.contexts()];
    contexts.iter().for_each(|&context| laws[context][0] = 1.0 / contexts.len() as f64);
    laws[contexts[0]][1] = 1.0;
    for _ in 0..MAX_SWEEP_STEPS / (contexts.len() * model.letters().size()) {
        control.check()?;
        // A quarter stays in place, so that a periodic chain settles too.
        let mut next: Vec<[f64; 2]> = laws.iter().map(|pair| pair.map(|chance| chance / 4.0)).collect();
        for &from in contexts {
            for letter in model.successors(from) {
                let (to, chance) = (model.next_context(from, letter), 0.75 * model.probability::<f64>(from, letter));
                next[to] = [0, 1].map(|run| next[to][run] + chance * laws[from][run]);
            }
        }
        let totals = [0, 1].map(|run| next.iter().map(|pair| pair[run]).sum::<f64>());
        laws = next.iter().map(|pair| [0, 1].map(|run| pair[run] / totals[run])).collect();
        if laws.iter().all(|[a, b]| (a - b).abs() <= 1e-13 * a) {
            return Ok(laws.iter().map(|pair| pair[0]).collect());
        }
    }
    refuse!(
        LimitExceeded,
        "the model settles too slowly for its stationary law to be found; give start, or use a lower order"
    )
}
