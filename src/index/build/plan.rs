//! Choosing how to build within a bound on memory.

use super::{BuildOptions, pieces};
use crate::error::{Result, refuse};
use crate::index::format::{JumpLayout, bits_for};
use crate::index::memory::free_memory;
use crate::sequence::Sequence;

const MIB: u64 = 1 << 20;
/// The program's own code and data, as far as the system maps them when it has room.
const PROGRAM: u64 = 12 * MIB;
/// The part of that which is code that a build does not run. Under a limit the system drops it.
const IDLE_CODE: u64 = 5 * MIB;
/// The stack and buffers of one thread.
const THREAD: u64 = 5 * MIB / 4;
/// The longest text that libsais sorts with 32-bit positions, less the scratch space that it is given.
const LONGEST_WHOLE: u64 = i32::MAX as u64 - 65_536;
/// Pieces take more work than libsais, but every thread shares in it. As an estimate from one and two threads, they draw
/// level on about three for a human chromosome, and on about six for near-identical genomes.
const MANY_THREADS: u64 = 8;

// Bytes for each letter, the text included.
/// The suffix array (4), a copy of the text in huge pages (1), running costs (1/2), sampled prefix lengths (1/8), and
/// what libsais may allocate.
const WHOLE: f64 = 7.0;
/// The peak while the sample is named: 16 and 4 bytes for 13 letters in 128.
const SAMPLING: f64 = 3.05;
/// What stays while pieces are sorted: the sample's ranks and prefix lengths, running costs, and checksums.
const BESIDE_PIECES: f64 = 2.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::index) enum Method {
    Whole,
    /// About this many suffixes at a time.
    Pieces {
        suffixes: usize,
    },
}

#[derive(Clone, Debug)]
pub(in crate::index) struct Plan {
    pub(in crate::index) method: Method,
    pub(in crate::index) threads: usize,
    /// The ranks that a thread takes at a time: few enough that the text they touch stays in its cache.
    pub(in crate::index) chunk: usize,
    pub(in crate::index) position_bits: u32,
    /// Writes large nodes as a text of over 2^32 letters would have them, so that a test can read such nodes.
    pub(in crate::index) always_wide: bool,
    pub(in crate::index) jump_depth: usize,
}

/// The memory in bytes that a build needs, the sequence included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryNeed {
    /// To build at all.
    pub(crate) least: u64,
    /// To build as fast as it can be done.
    pub(crate) fastest: u64,
}

/// For a text of this many letters, in few records, on two threads.
pub(crate) fn memory_need(letters: u64) -> MemoryNeed {
    let fastest = if letters <= LONGEST_WHOLE { WHOLE } else { 5.0 };
    let bytes = |rate: f64| ((letters as f64 * rate) as u64).saturating_add(PROGRAM + 2 * THREAD);
    MemoryNeed { least: bytes(SAMPLING) - IDLE_CODE, fastest: bytes(fastest) }
}

impl Plan {
    pub(in crate::index) fn new(sequence: &Sequence, options: &BuildOptions) -> Result<Plan> {
        let length = sequence.text.len() as u64;
        let letters = sequence.letter_count();
        if length > pieces::LONGEST {
            refuse!(
                TooLarge,
                "the sequence has {letters} letters and one index takes at most {}; split it",
                pieces::LONGEST
            );
        }
        if options.threads == Some(0) {
            refuse!(InvalidParameter, "threads must be at least 1");
        }
        let cores = options.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let threads = (cores as u64).min(length / 32_768 + 1).min(256);

        let tables = sequence.memory() - length;
        let need = |rate: f64, threads: u64| PROGRAM + tables + threads * THREAD + (length as f64 * rate) as u64;
        let budget = match options.memory {
            Some(bytes) => bytes,
            // Asking the system would take longer than the build.
            None if length < MIB => u64::MAX,
            None => (free_memory() / 10 * 9).saturating_add(PROGRAM + tables + length),
        };

        let is_shared_out = threads >= MANY_THREADS && length >= 4 * MIB;
        let (method, threads) = if !is_shared_out && length <= LONGEST_WHOLE && need(WHOLE, threads) <= budget {
            (Method::Whole, threads)
        } else {
            let least = need(SAMPLING, 1) - IDLE_CODE;
            let Some(spare) = budget.checked_sub(least) else {
                let (least, budget) = (least.div_ceil(MIB), budget / MIB);
                let lack = format!("building {letters} letters takes at least {least}M of memory and {budget}M");
                if options.memory.is_some() {
                    refuse!(TooLarge at AllowedMemory, "{lack} is allowed; split the file");
                }
                refuse!(TooLarge, "{lack} is free; free some memory");
            };
            let threads = threads.min(1 + spare / THREAD);
            // Some is held back for the buffers that a very deep tree fills, and for each thread's table of buckets.
            let room = budget.saturating_sub(need(BESIDE_PIECES, threads));
            let room = room - (room / 2).min(2 * MIB + threads * MIB / 2);
            // Smaller pieces would not lower the peak, which the sample sets, and larger ones would save no time.
            let suffixes = (room / pieces::BYTES_PER_SUFFIX).clamp(length / 56 + 1, length / 8 + 1);
            (Method::Pieces { suffixes: suffixes as usize }, threads)
        };
        Ok(Plan {
            method,
            threads: threads as usize,
            chunk: 4096,
            position_bits: bits_for(length),
            always_wide: false,
            jump_depth: JumpLayout::depth_for(sequence.letters.size(), length),
        })
    }
}
