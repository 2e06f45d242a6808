//! A mapped file whose blocks are checked when they are first read.

use std::fs::File;
use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use memmap2::{Advice, Mmap};
use rayon::prelude::*;

use super::format::{BLOCK, Span, block_checksum, u32_at};
use super::memory::free_memory;
use super::truncation::Watch;
use crate::prefetch::prefetch;

/// Reading this many blocks at once is a pass over the file.
const LONG_READ: usize = 64;
/// A file up to this size is taken to fit in memory, as asking the system takes a millisecond.
const SMALL: u64 = 1 << 30;

/// A file's bytes, not yet checked.
#[derive(Debug)]
pub(super) struct Mapped {
    // Fields are dropped in order.
    watch: Watch,
    pub(super) bytes: Mmap,
}

#[allow(unsafe_code)]
pub(super) fn map(file: &File) -> io::Result<Mapped> {
    // SAFETY: oddmer never writes to a published file; it replaces one by renaming, which leaves this one as it is.
    // The contents are only ever read as bytes, through bounds checks.
    let bytes = unsafe { Mmap::map(file) }?;
    // A search reads a few scattered pages, and a disk may read megabytes around each. This is only a hint.
    let _ = bytes.advise(Advice::Random);
    Ok(Mapped { watch: Watch::new(&bytes), bytes })
}

/// Reading never fails: damaged bytes read as nothing, and the damage is remembered.
///
/// That keeps `Result` out of every step of a walk, at the price of one check before an answer is given.
#[derive(Debug)]
pub(super) struct Mapping {
    watch: Watch,
    bytes: Mmap,
    /// Where the checksums start, and so where the checked blocks end.
    checksums: usize,
    /// A bit for each block that has passed.
    passed: Box<[AtomicU64]>,
    damage: OnceLock<String>,
    /// How many blocks were read before the disk was let to read ahead.
    scattered: AtomicUsize,
    reads_ahead: AtomicBool,
    fits_in_memory: OnceLock<bool>,
}

impl Mapping {
    pub(super) fn new(Mapped { watch, bytes }: Mapped, checksums: Span) -> Self {
        let checksums = checksums.start as usize;
        let passed = bytemuck::zeroed_slice_box((checksums / BLOCK).div_ceil(64));
        Self {
            watch,
            bytes,
            checksums,
            passed,
            damage: OnceLock::new(),
            scattered: 0.into(),
            reads_ahead: false.into(),
            fits_in_memory: OnceLock::new(),
        }
    }

    pub(super) fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// The first damage met.
    #[inline]
    pub(super) fn damage(&self) -> Option<&str> {
        if self.is_lost() {
            return Some("its file was cut short or replaced while it was being read");
        }
        self.damage.get().map(String::as_str)
    }

    #[inline]
    pub(super) fn is_lost(&self) -> bool {
        self.watch.is_lost()
    }

    /// Lets the disk read ahead from now on.
    #[cold]
    fn read_ahead(&self) {
        if !self.reads_ahead.load(Relaxed) && !self.reads_ahead.swap(true, Relaxed) {
            let _ = self.bytes.advise(Advice::Normal);
        }
    }

    /// Stops reading ahead until the next pass, if the file is too large to stay in memory. What the disk read around
    /// each search would only push out what the next one needs.
    pub(super) fn expect_searches(&self) {
        if !*self.fits_in_memory.get_or_init(|| self.size() <= SMALL || self.size() <= free_memory()) {
            self.scattered.store(0, Relaxed);
            if self.reads_ahead.swap(false, Relaxed) {
                let _ = self.bytes.advise(Advice::Random);
            }
        }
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
        if length as usize >= LONG_READ * BLOCK {
            self.read_ahead();
        }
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
        self.read_ahead();
        (1..self.checksums / BLOCK).into_par_iter().with_min_len(1024).all(|block| self.check(block));
    }

    #[inline(always)]
    fn passes(&self, block: usize) -> bool {
        self.passed[block / 64].load(Relaxed) >> (block % 64) & 1 == 1 || self.check(block)
    }

    #[cold]
    #[inline(never)]
    fn check(&self, block: usize) -> bool {
        // So many searches will go on to read much of the file.
        if !self.reads_ahead.load(Relaxed)
            && self.scattered.fetch_add(1, Relaxed) > (self.checksums / BLOCK / 256).max(256)
        {
            self.read_ahead();
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the disk reads ahead after a pass, after the searches that follow it, and after another pass.
    fn reading_ahead(size: u64) -> [bool; 3] {
        // A hole takes no room on the disk, and a block of zeros has the checksum 0.
        let (file, size) = (tempfile::tempfile().unwrap(), size.next_multiple_of(BLOCK as u64));
        let checksums = Span { start: size, length: 4 * size / BLOCK as u64 };
        file.set_len(checksums.end()).unwrap();
        let mapping = Mapping::new(map(&file).unwrap(), checksums);
        let section = Span { start: BLOCK as u64, length: size - BLOCK as u64 };
        let pass = || assert_eq!(mapping.slice(section, 0, (LONG_READ * BLOCK) as u64).len(), LONG_READ * BLOCK);
        let searches = || {
            for block in 0..400 {
                mapping.expect_searches();
                assert_eq!(mapping.array(section, block * BLOCK as u64), [0; 8]);
            }
        };
        [&pass as &dyn Fn(), &searches, &pass].map(|step| {
            step();
            mapping.reads_ahead.load(Relaxed)
        })
    }

    #[test]
    fn searches_stop_reading_ahead_only_in_a_file_that_is_larger_than_the_memory() {
        assert_eq!(reading_ahead(2 << 20), [true, true, true]);
        assert_eq!(reading_ahead(SMALL + 4 * free_memory()), [true, false, true]);
    }
}
