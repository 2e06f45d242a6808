//! The best words of a scan, in bounded memory.

use std::cmp::Ordering;
use std::ops::Range;

/// A word that costs the same memory at any length: a letter, a stretch of the text, then a few more letters.
#[derive(Clone, Debug)]
pub(super) struct Spelling {
    pub(super) before: Option<u8>,
    pub(super) stretch: Range<usize>,
    pub(super) after: Box<[u8]>,
}

impl Spelling {
    pub(super) fn in_text(start: usize, length: usize) -> Self {
        Self { before: None, stretch: start..start + length, after: Box::default() }
    }

    pub(super) fn of(word: &[u8]) -> Self {
        Self { before: None, stretch: 0..0, after: word.into() }
    }

    pub(super) fn letters<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
        let stretch = text.get(self.stretch.clone()).unwrap_or_default().iter().map(|byte| byte.saturating_sub(1));
        self.before.into_iter().chain(stretch).chain(self.after.iter().copied())
    }
}

/// A word's place in the order, but for its letters. Smaller comes first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    /// Minus the logarithm of |z| when sorting by z, and otherwise 0.
    pub(super) z: f64,
    pub(super) log10_e_value: f64,
    pub(super) length: usize,
}

impl Key {
    #[inline]
    fn order(&self, other: &Key) -> Ordering {
        let by_scores = self.z.total_cmp(&other.z).then(self.log10_e_value.total_cmp(&other.log10_e_value));
        by_scores.then(self.length.cmp(&other.length))
    }
}

/// A listed word.
#[derive(Clone, Debug)]
pub(super) struct Hit {
    pub(super) key: Key,
    pub(super) count: u64,
    pub(super) word: Spelling,
}

impl Hit {
    fn order(&self, other: &Hit, text: &[u8]) -> Ordering {
        self.key.order(&other.key).then_with(|| self.word.letters(text).cmp(other.word.letters(text)))
    }
}

/// The first words of a list, in order, and the length of the whole list.
#[derive(Debug)]
pub(super) struct Best {
    pub(super) hits: Vec<Hit>,
    pub(super) total: u64,
}

/// Counts every word that it is given, and keeps the first `room` of those that follow `after`.
pub(super) struct Ranking<'a> {
    text: &'a [u8],
    room: usize,
    after: Option<&'a Hit>,
    hits: Vec<Hit>,
    /// No word past this key is among the first.
    cutoff: Option<Key>,
    total: u64,
}

impl<'a> Ranking<'a> {
    pub(super) fn new(text: &'a [u8], room: usize, after: Option<&'a Hit>) -> Self {
        Self { text, room: room.max(1), after, hits: Vec::new(), cutoff: None, total: 0 }
    }

    #[inline]
    pub(super) fn add(&mut self, key: Key, count: u64, spell: impl FnOnce() -> Spelling) {
        self.total += 1;
        if self.cutoff.is_some_and(|cutoff| key.order(&cutoff).is_gt()) {
            return;
        }
        let hit = Hit { key, count, word: spell() };
        if self.after.is_none_or(|after| hit.order(after, self.text).is_gt()) {
            self.hits.push(hit);
            if self.hits.len() > self.room + self.room / 2 {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.hits.len() > self.room {
            let (_, last, _) = self.hits.select_nth_unstable_by(self.room - 1, |a, b| a.order(b, self.text));
            self.cutoff = Some(last.key);
            self.hits.truncate(self.room);
        }
    }

    pub(super) fn absorb(&mut self, mut other: Ranking) {
        other.trim();
        self.trim();
        self.total += other.total;
        self.hits.append(&mut other.hits);
    }

    pub(super) fn finish(mut self) -> Best {
        self.trim();
        self.hits.sort_unstable_by(|a, b| a.order(b, self.text));
        self.hits.shrink_to_fit();
        Best { hits: self.hits, total: self.total }
    }
}
