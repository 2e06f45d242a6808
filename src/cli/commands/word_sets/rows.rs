//! The replies about word sets as tables, with a row for each value.

use crate::cli::word_rows::WordRows;
use crate::error::Result;
use crate::table::{Cell, Table};
use crate::words::counts::{Distribution, GeneratingFunction, Moments, MomentsRequest, RationalFunction};

fn list(numbers: &[u32]) -> Cell<'static> {
    Cell::Numeral(numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(",").into())
}

/// The cells of a row, and then a fraction if the table has a column for it.
fn row<'a>(cells: &[Cell<'a>], exact: Option<Option<&'a String>>) -> Vec<Cell<'a>> {
    let fraction = exact.map(|fraction| fraction.map_or(Cell::Empty, |fraction| Cell::Numeral(fraction.into())));
    [cells, fraction.as_slice()].concat()
}

pub(super) fn function(table: &mut WordRows, reply: &GeneratingFunction, latex: bool) -> Result<()> {
    let mut row = |quantity: &str, word: Option<&String>, with: Option<&String>, value: &str| {
        table.row(&[quantity.into(), word.into(), with.into(), value.into()])
    };
    let formula = |function: &RationalFunction| if latex { function.latex.clone() } else { function.text.clone() };
    for (word, variable) in reply.words.iter().zip(&reply.function.variables[1..]) {
        row("variable", Some(word), None, variable)?;
    }
    for (word, count) in reply.words.iter().zip(reply.observed.iter().flatten()) {
        row("observed", Some(word), None, &count.to_string())?;
    }
    row("function", None, None, &formula(&reply.function))?;
    if let Some(series) = &reply.series_text {
        row("series", None, None, series)?;
    }
    let members = reply.members.as_deref().unwrap_or_default();
    for (quantity, sets) in [("correlation", &reply.correlations), ("right_extension", &reply.right_extensions)] {
        for (word, sets) in members.iter().zip(sets.iter().flatten()) {
            for (with, set) in members.iter().zip(sets) {
                let texts: Vec<&str> = set.iter().map(|text| if text.is_empty() { "ε" } else { text }).collect();
                row(quantity, Some(word), Some(with), &format!("{{{}}}", texts.join(", ")))?;
            }
        }
    }
    if let Some(function) = &reply.cluster_function {
        row("cluster_function", None, None, &formula(function))?;
    }
    let Some(languages) = &reply.languages else { return Ok(()) };
    for (number, word) in members.iter().enumerate() {
        row("R", Some(word), None, &formula(&languages.r[number]))?;
        for (with, function) in members.iter().zip(&languages.m[number]) {
            row("M", Some(word), Some(with), &formula(function))?;
        }
        row("U", Some(word), None, &formula(&languages.u[number]))?;
    }
    row("N", None, None, &formula(&languages.n))
}

/// The moments at the length, or their `limits` per letter.
fn moment_values(table: &mut WordRows, request: &MomentsRequest, reply: &Moments, limits: bool) -> Result<()> {
    let (exact, words) = (reply.exact.as_ref(), &reply.words);
    let (values, suffix) = if limits { (&reply.per_letter, "_per_letter") } else { (&reply.values, "") };
    let name = |quantity: &str| Cell::from(format!("{quantity}{suffix}"));
    for (i, word) in words.iter().enumerate() {
        let fraction = exact.map(|exact| if limits { exact.per_letter.mean[i].as_ref() } else { exact.mean.get(i) });
        table.row(&row(
            &[name("mean"), word.into(), Cell::Empty, Cell::unsigned(values.mean[i], values.log10_mean[i])],
            fraction,
        ))?;
    }
    for (i, j) in (0..words.len()).flat_map(|i| (0..words.len()).map(move |j| (i, j))) {
        let negative = values.covariance_sign.get(i).is_some_and(|signs| signs[j] < 0);
        let value = Cell::twin(values.covariance[i][j], values.log10_covariance[i][j], negative);
        let fraction = exact
            .map(|exact| if limits { exact.per_letter.covariance[i][j].as_ref() } else { exact.covariance[i].get(j) });
        table.row(&row(&[name("covariance"), (&words[i]).into(), (&words[j]).into(), value], fraction))?;
    }
    for (i, exponents) in request.mixed.iter().enumerate() {
        let fraction = exact.map(|exact| if limits { exact.per_letter.mixed[i].as_ref() } else { exact.mixed.get(i) });
        table.row(&row(
            &[name("mixed"), Cell::Empty, list(exponents), Cell::unsigned(values.mixed[i], values.log10_mixed[i])],
            fraction,
        ))?;
    }
    Ok(())
}

pub(super) fn moments(table: &mut WordRows, request: &MomentsRequest, reply: &Moments) -> Result<()> {
    let (exact, words) = (reply.exact.as_ref(), &reply.words);
    if reply.length.is_some() {
        moment_values(table, request, reply, false)?;
    }
    moment_values(table, request, reply, true)?;
    let mut add = |quantity: &str, word: Option<&String>, value: Cell| {
        table.row(&[quantity.into(), word.into(), Cell::Empty, value, Cell::Empty][..4 + usize::from(exact.is_some())])
    };
    let observed = reply.observed.as_deref().unwrap_or_default();
    for (word, &count) in words.iter().zip(observed) {
        add("observed", Some(word), count.into())?;
    }
    for (i, (&z, &log10)) in reply.z.iter().flatten().zip(reply.log10_z.iter().flatten()).enumerate() {
        add("z", Some(&words[i]), Cell::twin(z, log10, observed[i] == 0))?;
    }
    let Some(test) = &reply.joint_test else { return Ok(()) };
    add("joint_statistic", None, Cell::unsigned(test.statistic, test.log10_statistic))?;
    add("joint_degrees_of_freedom", None, test.degrees_of_freedom.into())?;
    add("joint_p_value", None, Cell::unsigned(test.p_value, test.log10_p_value))
}

/// The tails come last, where a terminal leaves them in view.
pub(super) fn distribution(table: &mut Table, reply: &Distribution) -> Result<()> {
    let exact = reply.exact.as_ref();
    let possible = reply.log10_probabilities.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    for count in 0..possible {
        let value = Cell::unsigned(reply.probabilities[count], reply.log10_probabilities[count]);
        table.row(&row(
            &["probability".into(), count.into(), value],
            exact.map(|exact| exact.probabilities.get(count)),
        ))?;
    }
    let beyond = Cell::unsigned(reply.p_beyond, reply.log10_p_beyond);
    table.row(&row(&["p_beyond".into(), reply.max_count.into(), beyond], exact.map(|exact| Some(&exact.p_beyond))))?;
    for (i, outcome) in reply.joint.iter().flatten().enumerate() {
        let fraction = exact.map(|exact| exact.joint.as_ref().map(|joint| &joint[i].probability));
        let value = Cell::unsigned(outcome.probability, outcome.log10_probability);
        table.row(&row(&["joint".into(), list(&outcome.counts), value], fraction))?;
    }
    let Some(observed) = reply.observed else { return Ok(()) };
    let (at_least, at_most) = (
        Cell::unsigned(reply.p_at_least, reply.log10_p_at_least),
        Cell::unsigned(reply.p_at_most, reply.log10_p_at_most),
    );
    table.row(&row(&["p_at_least".into(), observed.into(), at_least], exact.map(|exact| exact.p_at_least.as_ref())))?;
    table.row(&row(&["p_at_most".into(), observed.into(), at_most], exact.map(|exact| exact.p_at_most.as_ref())))
}
