//! Comparing two places in the text, many letters at a time.

use wide::u8x16;

/// The letters compared in one step.
pub(super) const STEP: usize = 32;

/// The `N` bytes from `at`, with zeros past the end.
#[inline(always)]
pub(super) fn load<const N: usize>(text: &[u8], at: usize) -> [u8; N] {
    #[cold]
    fn padded<const N: usize>(text: &[u8], at: usize) -> [u8; N] {
        let (mut bytes, rest) = ([0; N], text.get(at..).unwrap_or_default());
        bytes[..rest.len()].copy_from_slice(rest);
        bytes
    }
    text.get(at..).and_then(<[u8]>::first_chunk).copied().unwrap_or_else(|| padded(text, at))
}

/// How many of the [`STEP`] letters from `a` and `b` agree. A segment's end agrees with nothing.
#[inline(always)]
pub(super) fn shared_in_step(text: &[u8], a: usize, b: usize) -> usize {
    let (a, b) = (load::<STEP>(text, a), load::<STEP>(text, b));
    let [[a0, a1], [b0, b1]]: [[u8x16; 2]; 2] = bytemuck::cast([a, b]);
    // Zero where they differ or where `a` is zero.
    let stops = |a: u8x16, b: u8x16| (a.simd_eq(b) & a).simd_eq(u8x16::splat(0)).to_bitmask();
    (stops(a0, b0) | stops(a1, b1) << 16).trailing_zeros() as usize
}

/// The length of the prefix that the suffixes at `a` and `b` share, up to `most`.
#[inline]
pub(super) fn shared(text: &[u8], a: usize, b: usize, most: usize) -> usize {
    let mut length = 0;
    while length < most {
        let more = shared_in_step(text, a + length, b + length);
        if more < STEP {
            return most.min(length + more);
        }
        length += STEP;
    }
    most
}
