//! From sorted suffixes to the leaves, nodes and jump table in the file.
//!
//! Each thread takes a chunk of ranks, measures what neighbours share, waits its turn at the one stack, and then
//! annotates and writes the nodes that the chunk closed. All three steps read the same places in the text, so only the
//! first misses the cache, and only the second is serial.

use std::ops::Range;

use super::Job;
use super::annotate::{Annotator, TextModel};
use super::intervals::{Batch, Intervals, Suffix};
use super::jumps::JumpWriter;
use super::ticket_lock::TicketLock;
use crate::error::Result;
use crate::index::format::{SLOT, Section};
use crate::prefetch::prefetch;
use crate::sequence::rings::{Ring, is_wrapped};

/// What is known once the tree is written.
pub(super) struct Totals {
    pub(super) letter_counts: Vec<u64>,
    pub(super) nodes: u64,
    pub(super) slots: u64,
    pub(super) deepest: u64,
}

/// Some suffixes in order, which follow those given before.
pub(super) trait Sorted: Sync {
    fn len(&self) -> usize;

    /// Appends the suffixes of `ranks`, counted from the first of these.
    fn read(&self, ranks: Range<usize>, out: &mut Vec<Suffix>);
}

pub(super) struct TreeWriter<'a> {
    job: &'a Job<'a>,
    model: &'a TextModel<'a>,
    intervals: Intervals<'a>,
}

impl<'a> TreeWriter<'a> {
    pub(super) fn new(job: &'a Job<'a>, model: &'a TextModel<'a>) -> Self {
        Self { job, model, intervals: Intervals::new(&job.layout, job.plan.chunk, job.folder) }
    }

    /// Writes the next suffixes, on every thread of the pool. `progress` gets the part of all suffixes that is done.
    pub(super) fn extend(&mut self, sorted: &dyn Sorted, progress: &(dyn Fn(f64) -> Result<()> + Sync)) -> Result<()> {
        let (job, model) = (self.job, self.model);
        let lock = TicketLock::new(&mut self.intervals);
        let work = || {
            let (mut writer, mut suffixes, mut batch) = (ChunkWriter::new(job, model), Vec::new(), Batch::default());
            loop {
                let ticket = lock.ticket();
                let first = ticket * job.plan.chunk;
                if first >= sorted.len() {
                    return Ok(());
                }
                suffixes.clear();
                sorted.read(first..sorted.len().min(first + job.plan.chunk), &mut suffixes);
                let dropped = drop_wrapped(&mut suffixes, &job.sequence.rings);
                let Some(mut intervals) = lock.enter(ticket) else { return Ok(()) };
                if let Some(next) = suffixes.first_mut() {
                    next.shared = next.shared.min(std::mem::replace(&mut intervals.dropped, usize::MAX));
                }
                intervals.dropped = intervals.dropped.min(dropped);
                let rank = intervals.ranks as usize;
                intervals.take(&suffixes, &mut batch, &mut |full| writer.nodes(full))?;
                if ticket.is_multiple_of(64) {
                    progress(rank as f64 / job.layout.leaves as f64)?;
                }
                lock.leave(intervals);
                writer.nodes(&batch)?;
                writer.leaves(rank, &suffixes)?;
            }
        };
        rayon::broadcast(|_| lock.release_on_failure(work)).into_iter().collect()
    }

    pub(super) fn finish(mut self) -> Result<Totals> {
        let mut writer = ChunkWriter::new(self.job, self.model);
        self.intervals.finish(&mut Batch::default(), &mut |batch| writer.nodes(batch))?;
        let Intervals { nodes, slots, deepest, .. } = self.intervals;
        Ok(Totals { letter_counts: self.model.letter_counts().to_vec(), nodes, slots, deepest })
    }
}

/// Drops the suffixes that start in a wrap, and gives the least that is shared among those after the last one kept.
///
/// Two suffixes share the least of what all neighbours between them do.
fn drop_wrapped(suffixes: &mut Vec<Suffix>, rings: &[Ring]) -> usize {
    let mut least = usize::MAX;
    if !rings.is_empty() {
        suffixes.retain_mut(|suffix| {
            suffix.shared = suffix.shared.min(least);
            let is_kept = !is_wrapped(rings, suffix.start as u64);
            least = if is_kept { usize::MAX } else { suffix.shared };
            is_kept
        });
    }
    least
}

/// What one thread keeps from chunk to chunk.
struct ChunkWriter<'a> {
    job: &'a Job<'a>,
    text: &'a [u8],
    annotator: Annotator<'a>,
    jumps: JumpWriter,
    bytes: Vec<u8>,
}

impl<'a> ChunkWriter<'a> {
    fn new(job: &'a Job<'a>, model: &'a TextModel<'a>) -> Self {
        Self {
            job,
            text: model.text(),
            annotator: Annotator::new(model),
            jumps: JumpWriter::new(job),
            bytes: Vec::new(),
        }
    }

    fn nodes(&mut self, batch: &Batch) -> Result<()> {
        let Job { layout, sink, control, .. } = self.job;
        control.check()?;
        self.bytes.clear();
        // In post-order, a node's word starts with that of the previous node's parent.
        let mut known = 0;
        for (at, node) in batch.nodes.iter().enumerate() {
            if let Some(later) = batch.nodes.get(at + 16) {
                self.annotator.prefetch(later.start, later.extent.depth as usize);
                prefetch(self.text, later.start + later.parent_depth);
            }
            let annotation = self.annotator.annotate(node.start, node.extent.depth as usize, known);
            known = node.parent_depth;
            let letter = if node.extent.depth == 0 { 0 } else { self.text[node.start + node.parent_depth] - 1 };
            layout.slots.encode(&mut self.bytes, node.extent, letter, node.end, annotation);
        }
        sink.write(layout.start(Section::Nodes) + batch.first_slot * SLOT as u64, &self.bytes)?;
        self.jumps.write(self.job, self.text, &batch.high_edges)
    }

    fn leaves(&mut self, first_rank: usize, suffixes: &[Suffix]) -> Result<()> {
        let width = self.job.layout.leaf_bytes;
        self.bytes.resize(suffixes.len() * width + 8, 0);
        for (at, suffix) in suffixes.iter().enumerate() {
            // Each whole word overwrites the high zeros of the one before.
            self.bytes[at * width..at * width + 8].copy_from_slice(&(suffix.start as u64).to_le_bytes());
        }
        let offset = self.job.layout.start(Section::Leaves) + (first_rank * width) as u64;
        self.job.sink.write(offset, &self.bytes[..suffixes.len() * width])
    }
}
