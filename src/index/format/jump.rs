//! The table that leads from every short word straight to its place in the tree.

/// Where a word's path ends.
#[derive(Clone, Copy, Debug)]
pub(in crate::index) struct Jump {
    /// 0 for an absent word and 1 for a leaf. Stored counts stop at [`JumpLayout::most`].
    pub(in crate::index) count: u64,
    /// The rank after its last leaf.
    pub(in crate::index) end: u64,
    /// The slot of the node's head.
    pub(in crate::index) slot: u64,
}

/// The words of 1 to `depth` letters, by length and then in order, each with one entry.
#[derive(Clone, Copy, Debug)]
pub(in crate::index) struct JumpLayout {
    pub(in crate::index) depth: usize,
    /// The bytes of an entry.
    pub(in crate::index) width: usize,
    /// The largest count that an entry holds; it stands for any larger one too.
    pub(in crate::index) most: u64,
    size: u64,
    count_bits: u32,
    position_bits: u32,
}

impl JumpLayout {
    pub(in crate::index) fn new(alphabet_size: usize, depth: usize, position_bits: u32) -> Self {
        // There are at most three slots for each letter, so a slot's number takes two bits more than a rank.
        let place_bits = 2 * position_bits + 2;
        let width = (place_bits + 6).div_ceil(8).max(8);
        let count_bits = (8 * width - place_bits).min(32);
        Self {
            depth,
            width: width as usize,
            most: (1 << count_bits) - 1,
            size: alphabet_size as u64,
            count_bits,
            position_bits,
        }
    }

    /// The depth at which the table costs at most a byte or so for each letter.
    pub(in crate::index) fn depth_for(alphabet_size: usize, letters: u64) -> usize {
        (letters / 12).checked_ilog(alphabet_size as u64).unwrap_or(0) as usize
    }

    /// The bytes of the table, if a file can have that many.
    pub(in crate::index) fn bytes(self) -> Option<u64> {
        let entries = (0..self.depth).try_fold(0u64, |shorter, _| shorter.checked_add(1)?.checked_mul(self.size))?;
        entries.checked_mul(self.width as u64)
    }

    /// The number of a word with `letter` added. The empty word is 0, and the entry of word `n` is the `n`th.
    #[inline]
    pub(in crate::index) fn extend(self, number: u64, letter: u8) -> u64 {
        number * self.size + u64::from(letter) + 1
    }

    /// Where the entry of a word that is not empty starts.
    #[inline]
    pub(in crate::index) fn offset(self, number: u64) -> u64 {
        (number - 1) * self.width as u64
    }

    /// The entry is the first [`width`](Self::width) bytes.
    #[inline]
    pub(in crate::index) fn encode(self, jump: Jump) -> [u8; 16] {
        let place = u128::from(jump.end) | u128::from(jump.slot) << self.position_bits;
        (u128::from(jump.count.min(self.most)) | place << self.count_bits).to_le_bytes()
    }

    /// Reads the entry at the start of `bytes`.
    #[inline]
    pub(in crate::index) fn decode(self, bytes: [u8; 16]) -> Jump {
        let entry = u128::from_le_bytes(bytes);
        let place = entry >> self.count_bits;
        Jump {
            count: entry as u64 & self.most,
            end: place as u64 & ((1 << self.position_bits) - 1),
            slot: (place >> self.position_bits) as u64 & ((4 << self.position_bits) - 1),
        }
    }
}
