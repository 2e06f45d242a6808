//! An internal node as one to three slots of twelve bytes.

use super::{bits_for, u32_at, u64_at};
use crate::numeric::Wide;

/// The bytes of a slot.
pub(in crate::index) const SLOT: usize = 12;
/// The bits of the count, and those of the span, in a head.
const SMALL_BITS: u32 = 6;
const SMALL_MASK: u32 = (1 << SMALL_BITS) - 1;

/// The moments that a node stores, under independent letters. The root has the number of letters and no variance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Annotation {
    pub(crate) ln_expected: f32,
    /// The variance over the expectation.
    pub(crate) dispersion: f32,
}

impl Annotation {
    pub(crate) fn expected(self) -> Wide {
        Wide::from_ln(self.ln_expected.into())
    }

    pub(crate) fn variance(self) -> Wide {
        self.expected() * f64::from(self.dispersion)
    }

    #[inline]
    pub(in crate::index) fn decode(head: &[u8]) -> Annotation {
        Annotation { ln_expected: f32::from_bits(u32_at(head, 4)), dispersion: f32::from_bits(u32_at(head, 8)) }
    }
}

/// The three sizes of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::index) struct Extent {
    /// The leaves below it.
    pub(in crate::index) count: u64,
    /// The slots of the nodes below it.
    pub(in crate::index) span: u64,
    /// The length of its word.
    pub(in crate::index) depth: u64,
}

/// A node as read from its slots.
#[derive(Clone, Copy, Debug)]
pub(in crate::index) struct StoredNode {
    pub(in crate::index) extent: Extent,
    /// The slots before its head that it takes itself.
    pub(in crate::index) extra: u64,
    /// The first letter of the edge into it.
    pub(in crate::index) letter: u8,
    end_bits: u32,
}

/// How the 32 bits of a head are shared out, which depends on the size of the alphabet.
#[derive(Clone, Copy, Debug)]
pub(in crate::index) struct SlotLayout {
    letter_bits: u32,
    letter_mask: u32,
    /// Values from here on take 64 bits.
    wide_from: u64,
}

impl SlotLayout {
    pub(in crate::index) fn new(alphabet_size: usize) -> Self {
        let letter_bits = bits_for(alphabet_size as u64 - 1).max(1);
        Self { letter_bits, letter_mask: (1 << letter_bits) - 1, wide_from: 1 << 32 }
    }

    /// Writes every large node as it would be in a text of more than 2^32 letters.
    pub(in crate::index) fn always_wide(self) -> Self {
        Self { wide_from: 0, ..self }
    }

    /// The slots that a node takes besides its head.
    #[inline]
    pub(in crate::index) fn extra(self, extent: Extent) -> u64 {
        let depth_bits = 32 - 2 * SMALL_BITS - 2 * self.letter_bits;
        if (extent.count | extent.span) >> SMALL_BITS | extent.depth >> depth_bits == 0 {
            0
        } else {
            1 + u64::from(extent.count | extent.span | extent.depth >= self.wide_from)
        }
    }

    /// Appends a node whose leaves end before rank `end`.
    #[inline]
    pub(in crate::index) fn encode(
        self,
        out: &mut Vec<u8>,
        extent: Extent,
        letter: u8,
        end: u64,
        annotation: Annotation,
    ) {
        let Extent { count, span, depth } = extent;
        let sizes = match self.extra(extent) {
            0 => (count | span << SMALL_BITS | depth << (2 * SMALL_BITS)) as u32,
            extra => {
                for value in [count, span, depth] {
                    out.extend_from_slice(&value.to_le_bytes()[..4 * extra as usize]);
                }
                (extra as u32) << SMALL_BITS
            }
        };
        let head =
            u32::from(letter) | (end as u32 & self.letter_mask) << self.letter_bits | sizes << (2 * self.letter_bits);
        let words = [head, annotation.ln_expected.to_bits(), annotation.dispersion.to_bits()].map(u32::to_le_bytes);
        out.extend_from_slice(words.as_flattened());
    }

    /// Reads a node from the first word of its head. `before(n)` gives the `n` slots before the head.
    #[inline(always)]
    pub(in crate::index) fn decode<'a>(self, head: u32, before: impl FnOnce(u64) -> &'a [u8]) -> StoredNode {
        let sizes = head >> (2 * self.letter_bits);
        let (count, span) = (u64::from(sizes & SMALL_MASK), u64::from(sizes >> SMALL_BITS & SMALL_MASK));
        let (extent, extra) = match (count, span) {
            (0, 1) => {
                let bytes = before(1);
                let field = |at| u64::from(u32_at(bytes, at));
                (Extent { count: field(0), span: field(4), depth: field(8) }, 1)
            }
            (0, 2) => {
                let bytes = before(2);
                (Extent { count: u64_at(bytes, 0), span: u64_at(bytes, 8), depth: u64_at(bytes, 16) }, 2)
            }
            _ => (Extent { count, span, depth: u64::from(sizes >> (2 * SMALL_BITS)) }, 0),
        };
        StoredNode { extent, extra, letter: (head & self.letter_mask) as u8, end_bits: head >> self.letter_bits }
    }

    /// How many leaves lie between a node's last and rank `next`, where its next internal sibling starts or its parent ends.
    ///
    /// Each has a letter of its own, so they are fewer than the letters, and the low bits of the node's end suffice.
    #[inline]
    pub(in crate::index) fn gap(self, node: StoredNode, next: u64) -> u64 {
        u64::from((next as u32).wrapping_sub(node.end_bits) & self.letter_mask)
    }
}
