//! Sorting all suffixes at once with libsais: the fast way on few threads, for up to 2^31 letters.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use libsais::SuffixArrayConstruction;
use rayon::prelude::*;

use super::annotate::TextModel;
use super::buffer::Buffer;
use super::compare::{STEP, shared, shared_in_step};
use super::intervals::Suffix;
use super::tree::{Sorted, Totals, TreeWriter};
use super::{Job, sections};
use crate::Stage;
use crate::error::{Code, Error, Limit, Result};
use crate::prefetch::prefetch;

/// The scratch space that libsais asks for, for its best speed.
const SCRATCH: usize = 6000;
/// One position in this many has its shared length worked out in the order of the text.
const SAMPLED: usize = 64;
/// How many suffixes ahead the text is fetched.
const AHEAD: usize = 24;

pub(super) fn build(job: &Job) -> Result<Totals> {
    let mut text = Buffer::huge(job.sequence.text.len())?;
    const PART: usize = 2 << 20;
    text.par_chunks_mut(PART).zip(job.sequence.text.par_chunks(PART)).for_each(|(to, from)| to.copy_from_slice(from));
    let text = &*text;

    let (array, model) = rayon::join(
        || sort(text),
        || sections::write_sequence(job).and_then(|()| TextModel::new(text, job.sequence, &job.layout.windows)),
    );
    let (array, model) = (array?, model?);
    job.control.report(Stage::Sorting, 0.95)?;

    // The ends of the segments sort first, and are not leaves.
    let starts: &[u32] = bytemuck::cast_slice(&array[job.sequence.segments.len()..text.len()]);
    let suffixes = SuffixArray { text, starts, sampled: sample_shared(text, starts) };
    let mut tree = TreeWriter::new(job, &model);
    tree.extend(&suffixes, &|done| job.control.report(Stage::Annotating, done))?;
    tree.finish()
}

fn sort(text: &[u8]) -> Result<Buffer<i32>> {
    let mut array = Buffer::<i32>::huge(text.len() + SCRATCH)?;
    let sorter = SuffixArrayConstruction::for_text(text).in_borrowed_buffer(&mut array[..]);
    sorter.single_threaded().generalized_suffix_array().run().map_err(sort_failed)?;
    Ok(array)
}

pub(super) fn sort_failed(error: libsais::LibsaisError) -> Error {
    Error::new(Code::TooLarge, format!("sorting the suffixes failed ({error}); free some memory"))
        .at(Limit::SystemMemory)
}

/// For every [`SAMPLED`]th position, what its suffix shares with the one before it in sorted order.
///
/// One position on, that length is at most one less (Kasai's lemma). So the samples take linear time, and they bound
/// every other length from below closely enough that comparing the rest takes linear time too
/// (a sparse PLCP array: Kärkkäinen, Manzini and Puglisi, "Permuted longest-common-prefix array").
fn sample_shared(text: &[u8], starts: &[u32]) -> Vec<AtomicU32> {
    // First each holds the start of the suffix before; a suffix with none shares nothing with the text's last byte.
    let end = text.len() as u32 - 1;
    let mut sampled: Vec<_> = (0..text.len().div_ceil(SAMPLED)).map(|_| AtomicU32::new(end)).collect();
    (1..starts.len()).into_par_iter().step_by(1 << 16).for_each(|first| {
        for pair in starts[first - 1..starts.len().min(first + (1 << 16))].windows(2) {
            if (pair[1] as usize).is_multiple_of(SAMPLED) {
                sampled[pair[1] as usize / SAMPLED].store(pair[0], Relaxed);
            }
        }
    });
    // Each part starts from nothing, so there are only a few.
    let part = sampled.len().div_ceil(4 * rayon::current_num_threads());
    sampled.par_chunks_mut(part).enumerate().for_each(|(number, samples)| {
        let mut length = 0usize;
        for at in 0..samples.len() {
            length = length.saturating_sub(SAMPLED);
            if let Some(later) = samples.get_mut(at + AHEAD) {
                prefetch(text, *later.get_mut() as usize + length.saturating_sub(AHEAD * SAMPLED));
            }
            let (start, before) = ((number * part + at) * SAMPLED, *samples[at].get_mut() as usize);
            length += shared(text, start + length, before + length, usize::MAX);
            *samples[at].get_mut() = length as u32;
        }
    });
    sampled
}

struct SuffixArray<'a> {
    text: &'a [u8],
    starts: &'a [u32],
    sampled: Vec<AtomicU32>,
}

impl Sorted for SuffixArray<'_> {
    fn len(&self) -> usize {
        self.starts.len()
    }

    fn read(&self, ranks: Range<usize>, out: &mut Vec<Suffix>) {
        let (text, starts) = (self.text, self.starts);
        let first = ranks.start;
        let before = |at: usize| (first + at).checked_sub(1).map_or(text.len() - 1, |rank| starts[rank] as usize);
        // The suffixes that share a whole step, collected with no branch.
        let (mut long, mut longs) = (vec![0u32; ranks.len() + 1], 0);
        let mut previous = before(0);
        out.extend(ranks.map(|rank| {
            let later = starts[(rank + AHEAD).min(starts.len() - 1)] as usize;
            prefetch(text, later);
            prefetch(text, later + STEP - 1);
            let start = starts[rank] as usize;
            let shared = shared_in_step(text, start, std::mem::replace(&mut previous, start));
            long[longs] = (rank - first) as u32;
            longs += usize::from(shared == STEP);
            Suffix { start, shared }
        }));
        let long = &long[..longs];
        long.iter().for_each(|&at| prefetch(&self.sampled, out[at as usize].start / SAMPLED));
        for &at in long {
            let suffix = &mut out[at as usize];
            let sampled = self.sampled[suffix.start / SAMPLED].load(Relaxed) as usize;
            suffix.shared = sampled.saturating_sub(suffix.start % SAMPLED).max(STEP);
        }
        for (number, &at) in long.iter().enumerate() {
            if let Some(&later) = long.get(number + AHEAD / 2) {
                let Suffix { start, shared } = out[later as usize];
                for start in [start, before(later as usize)] {
                    prefetch(text, start + shared);
                    prefetch(text, start + shared + STEP - 1);
                }
            }
            let suffix = &mut out[at as usize];
            suffix.shared +=
                shared(text, suffix.start + suffix.shared, before(at as usize) + suffix.shared, usize::MAX);
        }
    }
}
