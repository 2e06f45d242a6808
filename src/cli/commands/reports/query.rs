//! `oddmer query`.

use std::ffi::OsString;

use super::flags::{ModelFlags, WordFlags};
use crate::Control;
use crate::analysis::{ReportOptions, WordReport, WordReports};
use crate::cli::output::Output;
use crate::cli::source::Source;
use crate::error::Result;

#[derive(clap::Args)]
pub(crate) struct Query {
    #[command(flatten)]
    source: Source,
    /// The words; in DNA an IUPAC code stands for its letters
    #[arg(value_name = "WORD", required_unless_present = "words_file", help_heading = None)]
    words: Vec<OsString>,
    #[command(flatten)]
    list: WordFlags,
    #[command(flatten)]
    model: ModelFlags,
    /// Report on every prefix too
    #[arg(long)]
    prefixes: bool,
    #[command(flatten)]
    output: Output,
}

impl Query {
    pub(super) fn run(self) -> Result<()> {
        self.list.check_against(&self.source.file)?;
        let index = self.source.open()?;
        let words = self.list.words(&self.words, &index)?;
        let background = self.model.open_background(&self.source.indexing)?;
        let options = ReportOptions { prefixes: self.prefixes, ..self.model.options(background.as_ref()) };
        let reply = WordReports { results: index.reports(&words, &options, &Control::default())? };
        self.output.print(&reply, &WordReport::COLUMNS, |table| {
            for report in &reply.results {
                let shorter = report.prefixes.iter().flatten().filter(|prefix| prefix.length < report.length);
                shorter.chain([report]).try_for_each(|report| table.row(&report.cells()))?;
            }
            Ok(())
        })
    }
}
