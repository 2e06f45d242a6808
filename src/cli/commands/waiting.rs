//! Waiting times.

use crate::cli::output::Output;
use crate::cli::word_rows::WordRows;
use crate::cli::word_set_input::{WordSet, WordSetInput, warn};
use crate::error::Result;
use crate::table::Cell;
use crate::words::waiting::{ExactGaps, ExactVisits, Gaps, Visits, WaitingRequest, WaitingTime};
use crate::{Control, analysis, words};

const EXAMPLES: &str = "Examples:
  oddmer wait THH HHH --alphabet HT --exact
  oddmer wait GCTGGTGG --within 1e4,1e6 --quantiles 0.5,0.95
  oddmer wait GANTC --index genome.fa --model m2";

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// How long random text takes to produce a word, and which word comes first
    #[command(after_help = EXAMPLES)]
    Wait {
        #[command(flatten)]
        request: WaitingRequest,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        input: WordSetInput,
    },
}

impl Command {
    pub(crate) fn run(self) -> Result<()> {
        let Command::Wait { request, output, input } = self;
        let WordSet { words, names, model, index } = input.load()?;
        let request = WaitingRequest { words, model, ..request };
        let mut reply = match &index {
            Some(index) => analysis::waiting::waiting_time(index, &request, &Control::default())?,
            None => words::waiting::waiting_time(&request, &Control::default())?,
        };
        reply.names = names;
        warn(&reply.warnings);
        let columns = if request.exact { 5 } else { 4 };
        let header = &["quantity", "word", "at", "value", "exact"][..columns];
        output.print_by_word(&reply, (&reply.words, &reply.names), header, |table| {
            Rows { table, columns }.all(&request, &reply)
        })
    }
}

/// One row for each number of a reply.
struct Rows<'a, 'b, 'c> {
    table: &'a mut WordRows<'b, 'c>,
    columns: usize,
}

type Numbers = Vec<Option<f64>>;

impl Rows<'_, '_, '_> {
    fn row(
        &mut self,
        quantity: &str,
        word: Option<&String>,
        at: Cell,
        value: Cell,
        exact: Option<&String>,
    ) -> Result<()> {
        let exact = exact.map_or(Cell::Empty, |fraction| Cell::Numeral(fraction.into()));
        self.table.row(&[quantity.into(), word.into(), at, value, exact][..self.columns])
    }

    fn single(&mut self, quantity: &str, value: Cell, exact: Option<&String>) -> Result<()> {
        self.row(quantity, None, Cell::Empty, value, exact)
    }

    fn list(
        &mut self,
        quantity: &str,
        at: impl Fn(usize) -> Cell<'static>,
        values: Option<(&Numbers, &Numbers)>,
        exact: Option<&Vec<String>>,
    ) -> Result<()> {
        for (i, (&plain, &log10)) in values.into_iter().flat_map(|(plain, log10)| plain.iter().zip(log10)).enumerate() {
            self.row(quantity, None, at(i), Cell::unsigned(plain, log10), exact.map(|exact| &exact[i]))?;
        }
        Ok(())
    }

    fn all(&mut self, request: &WaitingRequest, reply: &WaitingTime) -> Result<()> {
        let (exact, order) = (reply.exact.as_ref(), |i: usize| Cell::from(i + 1));
        self.single("mean", Cell::unsigned(reply.mean, reply.log10_mean), exact.map(|exact| &exact.mean))?;
        self.single(
            "variance",
            Cell::unsigned(reply.variance, reply.log10_variance),
            exact.map(|exact| &exact.variance),
        )?;
        self.list("moment", order, Some((&reply.moments, &reply.log10_moments)), exact.map(|exact| &exact.moments))?;
        // One word always comes first, and may be too long to print.
        for (i, word) in reply.words.iter().enumerate().filter(|_| reply.words.len() > 1) {
            self.row(
                "first",
                Some(word),
                Cell::Empty,
                Cell::unsigned(reply.first[i], reply.log10_first[i]),
                exact.map(|exact| &exact.first[i]),
            )?;
            let mean = Cell::unsigned(reply.mean_given_first[i], reply.log10_mean_given_first[i]);
            self.row(
                "mean_given_first",
                Some(word),
                Cell::Empty,
                mean,
                exact.and_then(|exact| exact.mean_given_first[i].as_ref()),
            )?;
        }
        let length = |i: usize| Cell::Numeral(request.within[i].to_string().into());
        self.list(
            "within",
            length,
            reply.within.as_ref().zip(reply.log10_within.as_ref()),
            exact.and_then(|exact| exact.within.as_ref()),
        )?;
        let level = |i: usize| request.quantiles[i].text().to_owned().into();
        self.list(
            "quantile",
            level,
            reply.quantiles.as_ref().zip(reply.log10_quantiles.as_ref()),
            exact.and_then(|exact| exact.quantiles.as_ref()),
        )?;
        let comparisons = reply.comparison_moments.as_ref().zip(reply.log10_comparison_moments.as_ref());
        self.list("comparison_moment", order, comparisons, exact.and_then(|exact| exact.comparison_moments.as_ref()))?;
        if let Some(visits) = &reply.visits {
            self.visits(visits, exact.and_then(|exact| exact.visits.as_ref()))?;
        }
        for (word, &count) in reply.words.iter().zip(reply.observed.iter().flatten()) {
            self.row("observed", Some(word), Cell::Empty, count.into(), None)?;
        }
        reply.gaps.as_ref().map_or(Ok(()), |gaps| self.gaps(gaps, exact.and_then(|exact| exact.gaps.as_ref())))
    }

    /// Only the row of the state in which the wait starts; the JSON has every row.
    fn visits(&mut self, visits: &Visits, exact: Option<&ExactVisits>) -> Result<()> {
        let start = visits.start;
        for (quantity, plain, log10, exact) in [
            ("visits_mean", &visits.mean, &visits.log10_mean, exact.map(|exact| &exact.mean)),
            ("visits_variance", &visits.variance, &visits.log10_variance, exact.map(|exact| &exact.variance)),
            (
                "visits_probability",
                &visits.probability,
                &visits.log10_probability,
                exact.map(|exact| &exact.probability),
            ),
        ] {
            for (i, state) in visits.states.iter().enumerate() {
                self.row(
                    quantity,
                    Some(state),
                    i.into(),
                    Cell::unsigned(plain[start][i], log10[start][i]),
                    exact.map(|exact| &exact[start][i]),
                )?;
            }
        }
        let states = Cell::unsigned(visits.states_visited[start], visits.log10_states_visited[start]);
        self.single("states_visited", states, exact.map(|exact| &exact.states_visited[start]))
    }

    fn gaps(&mut self, gaps: &Gaps, exact: Option<&ExactGaps>) -> Result<()> {
        for (quantity, value, exact) in [
            ("gaps_count", gaps.count.into(), None),
            ("gaps_observed_mean", gaps.observed_mean.into(), None),
            (
                "gaps_expected_mean",
                Cell::unsigned(gaps.expected_mean, gaps.log10_expected_mean),
                exact.map(|exact| &exact.expected_mean),
            ),
            ("gaps_observed_variance", gaps.observed_variance.into(), None),
            (
                "gaps_expected_variance",
                Cell::unsigned(gaps.expected_variance, gaps.log10_expected_variance),
                exact.map(|exact| &exact.expected_variance),
            ),
            ("gaps_observed_variation", gaps.observed_variation.into(), None),
            ("gaps_expected_variation", gaps.expected_variation.into(), None),
        ] {
            self.single(quantity, value, exact)?;
        }
        for bin in &gaps.histogram {
            // Not 1-5, which a spreadsheet reads as a date.
            let range = format!("{}..{}", bin.from, bin.to.map(|to| to.to_string()).unwrap_or_default());
            self.row("gaps_observed", None, (&range).into(), bin.observed.into(), None)?;
            self.row("gaps_expected", None, range.into(), bin.expected.into(), None)?;
        }
        Ok(())
    }
}
