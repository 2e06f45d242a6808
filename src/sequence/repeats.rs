//! `mask=repeats`: turning the later copies of long repeats into gaps.

use std::collections::HashMap;
use std::ops::Range;

use super::copies::{COPY_LENGTH, later_copies};
use super::{Alphabet, Segment, Sequence};
use crate::Control;
use crate::error::Result;

/// The shortest overlap of two segments' ends that counts as a copy.
const LEAST_OVERLAP: usize = 16;
/// The letters of an end that are compared. A longer overlap is a copy anyway.
const END: usize = COPY_LENGTH - 1;

impl Sequence {
    /// Leaves only the first copy of each long repeat. The rings must not be closed yet.
    pub(super) fn mask_repeats(&mut self, control: &Control) -> Result<()> {
        let mut copies = later_copies(&self.text, self.letters.alphabet(), control)?;
        if self.letters.alphabet() == Alphabet::Dna {
            copies.extend(self.overlapping_ends(&copies, control)?);
            copies.sort_by_key(|copy| copy.start);
        }
        let letters = self.letter_count();
        self.remove(&copies);
        let masked = letters - self.letter_count();
        self.skipped += masked;
        if masked > 0 {
            let share = 100.0 * masked as f64 / letters as f64;
            self.warnings.push(format!("masked {masked} letters ({share:.1}%) as later copies of repeats"));
        }
        Ok(())
    }

    /// The ends of segments that overlap the end of an earlier one by less than a copy's length.
    ///
    /// Without these, reads of 100 letters would leave a tenth of their genome twice.
    fn overlapping_ends(&self, copies: &[Range<u64>], control: &Control) -> Result<Vec<Range<u64>>> {
        let is_copy =
            |at: u64| copies.get(copies.partition_point(|copy| copy.end <= at)).is_some_and(|copy| copy.start <= at);
        // An end is a number of two bits a letter, read from the outside in. It is found by its outermost letters.
        let outermost = |end: u64, length: usize| end >> (2 * (END - length));
        let (mut ends, mut found) = (HashMap::<u32, u64, foldhash::fast::RandomState>::default(), Vec::new());
        for (number, span) in self.spans().enumerate().filter(|(_, span)| span.end - span.start >= END as u64) {
            if number % 4096 == 0 {
                control.check()?;
            }
            let codes = &self.text[span.start as usize..span.end as usize];
            let forward = codes[..END].iter().fold(0, |end, &code| end << 2 | u64::from(code - 1));
            let reverse = codes.iter().rev().take(END).fold(0, |end, &code| end << 2 | u64::from(4 - code));
            for (end, is_start) in [(forward, true), (reverse, false)] {
                if is_copy(if is_start { span.start } else { span.end - 1 }) {
                    continue;
                }
                let turned = (0..END).fold(0, |turned, at| turned << 2 | !end >> (2 * at) & 3);
                let overlaps = |&length: &usize| {
                    let wanted = turned & ((1 << (2 * length)) - 1);
                    let other = ends.get(&((wanted >> (2 * (length - LEAST_OVERLAP))) as u32));
                    other.is_some_and(|&other| outermost(other, length) == wanted)
                };
                // The two ends of the shortest segment are the same letters, which are no copy of themselves.
                let longest = if is_start { END } else { END.min(codes.len() - 1) };
                match (LEAST_OVERLAP..=longest).rev().find(overlaps).map(|length| length as u64) {
                    Some(length) if is_start => found.push(span.start..span.start + length),
                    Some(length) => found.push(span.end - length..span.end),
                    None => drop(ends.entry(outermost(end, LEAST_OVERLAP) as u32).or_insert(end)),
                }
            }
        }
        Ok(found)
    }

    /// Makes gaps of these parts of the text. They are sorted by their starts, and each lies in one segment.
    fn remove(&mut self, parts: &[Range<u64>]) {
        let spans: Vec<Range<u64>> = self.spans().collect();
        let (mut parts, mut length) = (parts.iter().peekable(), 0);
        for (segment, span) in std::mem::take(&mut self.segments).into_iter().zip(spans) {
            let mut from = span.start;
            while from < span.end || parts.peek().is_some_and(|part| part.start < span.end) {
                let gap = parts.next_if(|part| part.start < span.end).cloned().unwrap_or(span.end..span.end);
                if from < gap.start {
                    self.segments.push(Segment {
                        start: length as u64,
                        offset: segment.offset + from - span.start,
                        ..segment
                    });
                    self.text.copy_within(from as usize..gap.start as usize, length);
                    length += (gap.start - from) as usize + 1;
                    self.text[length - 1] = 0;
                }
                from = from.max(gap.end);
            }
        }
        self.text.truncate(length);
        self.text.shrink_to_fit();
    }
}
