//! The least of a range of numbers, in little more memory than the numbers.

use std::ops::Range;

use super::super::buffer::Buffer;
use crate::error::Result;

const FAN_OUT: usize = 32;

/// The numbers, then the least of each group of them, and so on up.
pub(super) struct RangeMin {
    levels: Vec<Buffer<u32>>,
}

impl RangeMin {
    pub(super) fn new(numbers: Buffer<u32>) -> Result<Self> {
        let mut levels = vec![numbers];
        while let Some(below) = levels.last().filter(|below| below.len() > 2 * FAN_OUT) {
            let mut level = Buffer::new(below.len() / FAN_OUT)?;
            level.iter_mut().zip(below.chunks(FAN_OUT)).for_each(|(entry, group)| *entry = least(group));
            levels.push(level);
        }
        Ok(Self { levels })
    }

    #[inline]
    pub(super) fn least(&self, mut range: Range<usize>) -> u32 {
        let mut result = u32::MAX;
        for level in &self.levels {
            if range.len() <= 2 * FAN_OUT {
                return result.min(least(&level[range]));
            }
            let groups = range.start.div_ceil(FAN_OUT)..range.end / FAN_OUT;
            result = result.min(least(&level[range.start..groups.start * FAN_OUT]));
            result = result.min(least(&level[groups.end * FAN_OUT..range.end]));
            range = groups;
        }
        result
    }
}

#[inline]
fn least(numbers: &[u32]) -> u32 {
    numbers.iter().fold(u32::MAX, |least, &number| least.min(number))
}
