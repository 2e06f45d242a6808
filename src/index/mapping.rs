//! A mapped file whose blocks are checked when they are first read.

use std::fs::File;
use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use memmap2::Mmap;
use rayon::prelude::*;

use super::format::{BLOCK, Span, block_checksum, u32_at};
use super::prefetch;

#[allow(unsafe_code)]
pub(super) fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: oddmer never writes to a published file; it replaces one by renaming, which leaves this one as it is.
    // The contents are only ever read as bytes, through bounds checks.
    unsafe { Mmap::map(file) }
}

/// Reading never fails: damaged bytes read as nothing, and the damage is remembered.
///
/// That keeps `Result` out of every step of a walk, at the price of one check before an answer is given.
#[derive(Debug)]
pub(super) struct Mapping {
    bytes: Mmap,
    /// Where the checksums start, and so where the checked blocks end.
    checksums: usize,
    /// A bit for each block that has passed.
    passed: Box<[AtomicU64]>,
    damage: OnceLock<String>,
}

impl Mapping {
    pub(super) fn new(bytes: Mmap, checksums: Span) -> Self {
        let checksums = checksums.start as usize;
        let passed = bytemuck::zeroed_slice_box((checksums / BLOCK).div_ceil(64));
        Self { bytes, checksums, passed, damage: OnceLock::new() }
    }

    pub(super) fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// The first damage met.
    #[inline]
    pub(super) fn damage(&self) -> Option<&str> {
        self.damage.get().map(String::as_str)
    }

    /// Notes that bytes which pass their checksum make no sense.
    #[cold]
    pub(super) fn contradict(&self) {
        self.damage.get_or_init(|| "its parts contradict each other".to_owned());
    }

    /// `length` bytes from `offset` in `section`, or none.
    #[inline]
    pub(super) fn slice(&self, section: Span, offset: u64, length: u64) -> &[u8] {
        if offset > section.length || length > section.length - offset {
            self.contradict();
            return &[];
        }
        let start = (section.start + offset) as usize;
        let end = start + length as usize;
        let sound = (start / BLOCK..end.div_ceil(BLOCK)).all(|block| self.passes(block));
        if sound { &self.bytes[start..end] } else { &[] }
    }

    /// At most 16 bytes from `offset` in `section`, or zeros. They may run into the slack after the section.
    #[inline(always)]
    pub(super) fn array<const N: usize>(&self, section: Span, offset: u64) -> [u8; N] {
        if offset >= section.length {
            self.contradict();
            return [0; N];
        }
        let start = (section.start + offset) as usize;
        let sound = self.passes(start / BLOCK) && (start % BLOCK <= BLOCK - N || self.passes(start / BLOCK + 1));
        match self.bytes[start..].first_chunk() {
            Some(&bytes) if sound => bytes,
            _ => [0; N],
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, section: Span, offset: u64) {
        prefetch(&self.bytes, section.start.wrapping_add(offset) as usize);
    }

    /// Checks every block, on all cores.
    pub(super) fn check_all(&self) {
        (1..self.checksums / BLOCK).into_par_iter().with_min_len(1024).all(|block| self.check(block));
    }

    #[inline(always)]
    fn passes(&self, block: usize) -> bool {
        self.passed[block / 64].load(Relaxed) >> (block % 64) & 1 == 1 || self.check(block)
    }

    #[cold]
    #[inline(never)]
    fn check(&self, block: usize) -> bool {
        let start = block * BLOCK;
        let stored = u32_at(&self.bytes, self.checksums + 4 * (block - 1));
        let sound = block_checksum(&self.bytes[start..start + BLOCK]) == stored;
        if sound {
            self.passed[block / 64].fetch_or(1 << (block % 64), Relaxed);
        } else {
            self.damage.get_or_init(|| format!("the {BLOCK} bytes from byte {start} fail their checksum"));
        }
        sound
    }
}
