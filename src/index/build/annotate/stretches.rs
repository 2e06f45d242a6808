//! How far the text repeats itself at a given distance.

use std::collections::BTreeMap;
use std::ops::Range;

use super::super::compare::shared;

/// A stretch shorter than this is measured again each time.
const REMEMBERED_FROM: usize = 256;
/// Bounds the memory. Only a text with more long stretches than this has any measured twice.
const MOST_REMEMBERED: usize = 8192;

/// A stretch of a million letters has a million nodes on it, so long ones are remembered.
pub(super) struct Stretches<'a> {
    text: &'a [u8],
    /// From a distance and the end of a stretch to the earliest position known to be in it.
    known: BTreeMap<(usize, usize), usize>,
    /// The last one used: its distance, and the positions known to be in it.
    latest: (usize, Range<usize>),
}

impl<'a> Stretches<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, known: BTreeMap::new(), latest: (0, 0..0) }
    }

    /// How many letters from `start` on are the same as those `distance` further.
    pub(super) fn length(&mut self, start: usize, distance: usize) -> usize {
        if self.latest.0 != distance || !self.latest.1.contains(&start) {
            let length = shared(self.text, start, start + distance, REMEMBERED_FROM);
            if length < REMEMBERED_FROM {
                return length;
            }
            self.latest = (distance, self.long(start, distance));
        }
        self.latest.1.end - start
    }

    /// The long stretch that holds `start`, as far back as it is known.
    fn long(&mut self, start: usize, distance: usize) -> Range<usize> {
        let next = self.known.range_mut((distance, start + 1)..(distance + 1, 0)).next();
        let unknown = next.as_ref().map_or(usize::MAX, |(_, first)| first.saturating_sub(start));
        let length = shared(self.text, start, start + distance, unknown);
        if let Some((&(_, end), first)) = next.filter(|_| length == unknown) {
            *first = start.min(*first);
            return *first..end;
        }
        if self.known.len() == MOST_REMEMBERED {
            self.known.clear();
        }
        self.known.insert((distance, start + length), start);
        start..start + length
    }
}
