//! Writing the jump table as the tree goes by.

use super::Job;
use super::intervals::HighEdge;
use crate::error::Result;
use crate::index::format::{BLOCK, Section};

/// The edges come in order, so the entries of each length do too: a batch writes a run of each.
pub(super) struct JumpWriter {
    runs: Vec<Run>,
}

#[derive(Clone, Default)]
struct Run {
    offset: u64,
    bytes: Vec<u8>,
}

impl JumpWriter {
    pub(super) fn new(job: &Job) -> Self {
        Self { runs: vec![Run::default(); job.layout.jumps.depth] }
    }

    /// Writes the entry of every short word that ends on one of `edges`.
    pub(super) fn write(&mut self, job: &Job, text: &[u8], edges: &[HighEdge]) -> Result<()> {
        let layout = job.layout.jumps;
        for edge in edges {
            let entry = layout.encode(edge.jump);
            let letters = text[edge.start..].iter().take(edge.depth).map_while(|code| code.checked_sub(1));
            let mut number = 0;
            for (before, (letter, run)) in letters.zip(&mut self.runs).enumerate() {
                number = layout.extend(number, letter);
                if before >= edge.parent_depth {
                    run.put(job, layout.offset(number), &entry[..layout.width])?;
                }
            }
        }
        self.runs.iter_mut().try_for_each(|run| run.flush(job))
    }
}

impl Run {
    #[inline]
    fn put(&mut self, job: &Job, offset: u64, entry: &[u8]) -> Result<()> {
        let far = offset.wrapping_sub(self.offset) > (self.bytes.len() + BLOCK).min(16 * BLOCK) as u64;
        if self.bytes.is_empty() || far {
            self.flush(job)?;
            self.offset = offset;
        }
        self.bytes.resize((offset - self.offset) as usize, 0);
        self.bytes.extend_from_slice(entry);
        Ok(())
    }

    fn flush(&mut self, job: &Job) -> Result<()> {
        if !self.bytes.is_empty() {
            job.sink.write(job.layout.start(Section::Jumps) + self.offset, &self.bytes)?;
            self.bytes.clear();
        }
        Ok(())
    }
}
