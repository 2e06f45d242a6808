//! Counts with no statistics. A plain word takes tens of nanoseconds, so these avoid all work for each word.

use std::ops::Range;

use oddmer::{Code, Control, Index};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::columns::array;
use crate::error::{Error, Result, without_panic};
use crate::handle::Handle;
use crate::request::{Matching, parse};
use crate::watch::Watch;

/// The words that are counted before Python gets a turn. They stay in the cache from being copied to being counted.
const BATCH: usize = 1 << 14;

fn count_one(index: &Index, word: &[u8], matching: Matching, control: &Control) -> oddmer::Result<u64> {
    if matching == Matching::default()
        && let Ok(count) = index.count_literal(word)
    {
        return Ok(count);
    }
    Ok(index.positions_within(word, matching.strand, matching.mismatches, 0..0, control)?.total)
}

#[pyfunction]
pub(crate) fn count(index: Handle, word: PyBackedBytes, matching: String, watch: Watch<'_>) -> PyResult<u64> {
    let matching: Matching = parse(&matching)?;
    watch.run_brief(move |control| Ok(count_one(&index, &word, matching, control)?))
}

/// Counts the words of a list, a batch at a time.
struct Counter<'py> {
    index: Handle,
    matching: Matching,
    watch: Watch<'py>,
    words: usize,
    counts: Vec<u64>,
}

impl<'py> Counter<'py> {
    fn new(index: Handle, matching: Matching, watch: Watch<'py>, words: usize) -> Self {
        Self { index, matching, watch, words, counts: Vec::with_capacity(words) }
    }

    fn add(&mut self, batch: &[&[u8]]) -> PyResult<()> {
        let (py, index, matching) = (self.watch.py(), &self.index, self.matching);
        let together = || without_panic(|| Ok(index.count_literals(batch)?));
        let counts = match (matching == Matching::default()).then(|| py.detach(together)) {
            // The word that is not plain may be a pattern.
            None | Some(Err(Error { code: Code::InvalidWord, .. })) => self.one_by_one(batch)?,
            Some(counts) => counts?,
        };
        self.counts.extend(counts);
        py.check_signals()
    }

    fn one_by_one(&self, batch: &[&[u8]]) -> PyResult<Vec<u64>> {
        let (index, matching, first, words) = (self.index.clone(), self.matching, self.counts.len(), self.words);
        let batch: Vec<_> = batch.iter().map(|word| word.to_vec()).collect();
        self.watch.run(move |control| {
            let count = |(number, word): (usize, &Vec<u8>)| -> Result<u64> {
                control.check()?;
                count_one(&index, word, matching, control).map_err(|error| Error::in_word(error, number, words))
            };
            (first..).zip(&batch).map(count).collect()
        })
    }

    fn finish(self) -> PyResult<Bound<'py, PyAny>> {
        array(self.watch.py(), &self.counts, "int64")
    }
}

/// Copies a word. What is neither `str` nor `bytes`, such as a `Seq`, is left to `oddmer._words`.
fn append(word: &Bound<'_, PyAny>, letters: &mut Vec<u8>) -> PyResult<()> {
    if let Some(text) = word.cast_exact::<PyString>().ok().and_then(|text| text.to_str().ok()) {
        letters.extend_from_slice(text.as_bytes());
    } else if let Ok(bytes) = word.cast::<PyBytes>() {
        letters.extend_from_slice(bytes.as_bytes());
    } else {
        let bytes = word.py().import("oddmer._words")?.call_method1("encode", (word,))?;
        letters.extend_from_slice(bytes.cast::<PyBytes>()?.as_bytes());
    }
    Ok(())
}

#[pyfunction]
pub(crate) fn counts<'py>(
    index: Handle,
    words: &Bound<'py, PyList>,
    matching: String,
    watch: Watch<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let matching: Matching = parse(&matching)?;
    let mut counter = Counter::new(index, matching, watch, words.len());
    let (mut words, mut letters, mut spans) = (words.iter(), Vec::new(), Vec::<Range<usize>>::new());
    loop {
        for word in words.by_ref().take(BATCH) {
            let start = letters.len();
            append(&word, &mut letters)?;
            spans.push(start..letters.len());
        }
        if spans.is_empty() {
            return counter.finish();
        }
        counter.add(&spans.drain(..).map(|span| &letters[span]).collect::<Vec<_>>())?;
        letters.clear();
    }
}

/// The words of a NumPy array of bytes, each padded with zeros to `width`.
#[pyfunction]
pub(crate) fn counts_of_array<'py>(
    index: Handle,
    letters: &[u8],
    width: std::num::NonZeroUsize,
    matching: String,
    watch: Watch<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let matching: Matching = parse(&matching)?;
    fn unpadded(word: &[u8]) -> &[u8] {
        &word[..word.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }
    let mut counter = Counter::new(index, matching, watch, letters.len() / width);
    for batch in letters.chunks(BATCH * width.get()) {
        counter.add(&batch.chunks(width.get()).map(unpadded).collect::<Vec<_>>())?;
    }
    counter.finish()
}
