//! A list of anomalies, read a page at a time or streamed to its end.

use std::sync::Arc;

use super::judge::Pass;
use super::pass;
use super::plan::{Plan, report_options};
use super::ranking::{Best, Hit};
use super::request::{Anomalies, ScanRequest};
use crate::Control;
use crate::analysis::{Evaluator, WordReport};
use crate::error::{Result, refuse};
use crate::index::Index;

/// The words that a server keeps of a list, for paging.
pub(crate) const KEPT: u64 = 10_000;
/// The most words that one pass ranks. A longer download takes a pass for each so many.
const BATCH: u64 = 400_000;
/// The most letters in the words of a page that is held in memory.
const MOST_PAGE_LETTERS: usize = 1 << 28;

pub(crate) struct Listing<'a> {
    pub(super) index: &'a Index,
    pub(super) plan: Plan,
    request: &'a ScanRequest,
    evaluator: Evaluator<'a>,
    control: &'a Control,
    /// The start of the list, once it is known.
    pub(super) start: Option<Arc<Best>>,
}

impl<'a> Listing<'a> {
    /// Checks the request. The scan itself waits until its result is needed.
    pub(crate) fn new(
        index: &'a Index,
        background: Option<&'a Index>,
        request: &'a ScanRequest,
        control: &'a Control,
    ) -> Result<Self> {
        let options = report_options(request.model, request.variance, request.strand, background);
        let evaluator = Evaluator::new(index, &options)?;
        let plan = Plan::new(index, &evaluator, background.is_some(), request)?;
        Ok(Self { index, plan, request, evaluator, control, start: None })
    }

    /// The place in the list after the last word that was asked for.
    pub(super) fn end(&self) -> u64 {
        self.request.offset.saturating_add(self.request.limit)
    }

    pub(super) fn rank(&mut self, words: u64, after: Option<&Hit>) -> Result<Arc<Best>> {
        let (index, text, control) = (self.index, self.index.text()?, self.control);
        let pass = Pass { index, text, plan: &self.plan, control, work: 0.into() };
        pass::run(&pass, &mut self.evaluator, words.min(BATCH) as usize, after).map(Arc::new)
    }

    fn start(&mut self) -> Result<Arc<Best>> {
        let start = self.start.take().map_or_else(|| self.rank(self.end(), None), Ok)?;
        Ok(self.start.insert(start).clone())
    }

    /// The reply without its words.
    pub(crate) fn summary(&mut self) -> Result<Anomalies> {
        let (total, request) = (self.start()?.total, self.request);
        let (max_e_value, log10_max_e_value) = request.max_e_value.twins();
        Ok(Anomalies {
            model: self.plan.model,
            variance_kind: self.plan.variance,
            strand: self.plan.strand,
            min_length: self.plan.shortest,
            max_length: self.plan.longest,
            direction: request.direction,
            max_e_value,
            log10_max_e_value,
            sort: request.sort,
            total,
            limit: Some(request.limit).filter(|&limit| limit < u64::MAX),
            offset: request.offset,
            anomalies: Vec::new(),
        })
    }

    /// Gives each word that was asked for, with its place in the list from 1.
    pub(super) fn for_each(&mut self, mut give: impl FnMut(u64, WordReport) -> Result<()>) -> Result<()> {
        let (mut batch, text) = (self.start()?, self.index.text()?);
        let (offset, end) = (self.request.offset, self.end().min(batch.total));
        let (mut place, mut word) = (0, Vec::new());
        while place < end && offset < end {
            for hit in batch.hits.iter().take((end - place).min(BATCH) as usize) {
                place += 1;
                if place > offset {
                    self.control.check()?;
                    word.clear();
                    word.extend(hit.word.letters(text));
                    let score = self.evaluator.score(&word, hit.count, self.control)?;
                    self.index.intact()?;
                    give(place, self.evaluator.report(&word, &score))?;
                }
            }
            if place < end {
                let Some(last) = batch.hits.last().cloned() else {
                    refuse!(Internal, "the list ended after {place} of its {end} words");
                };
                drop(batch);
                self.start = None;
                batch = self.rank(end - place, Some(&last))?;
            }
        }
        Ok(())
    }

    pub(crate) fn page(&mut self) -> Result<Anomalies> {
        let (mut page, mut letters) = (self.summary()?, 0);
        self.for_each(|_, report| {
            letters += report.length;
            if letters > MOST_PAGE_LETTERS {
                refuse!(
                    LimitExceeded,
                    "the words of this page have over {MOST_PAGE_LETTERS} letters; lower limit or max_length, or use \
                     format=tsv"
                );
            }
            page.anomalies.push(report);
            Ok(())
        })?;
        Ok(page)
    }
}
