//! Ordering the sampled suffixes that agree in their first period.
//!
//! In the order of their numbers, the ranks by one period are a text whose suffixes sort as the sampled ones do. No
//! comparison in it gets past a rank that is unique. So only the tied ranks, and the one after each, need sorting. That
//! is the one step here that takes a single thread, and in most genomes it is small.

use libsais::SuffixArrayConstruction;

use super::super::buffer::Buffer;
use super::super::whole::sort_failed;
use crate::error::Result;
use crate::prefetch::prefetch;
use crate::{Control, Stage};

/// Marks a rank that several suffixes have.
pub(super) const TIED: u32 = 1 << 31;
/// No suffix before this one starts with the same rank.
const NONE: i32 = -1;
/// How many steps ahead memory is fetched.
const AHEAD: usize = 16;

/// Makes `ranks` distinct, and gives by rank the whole periods that each suffix shares with the one before.
pub(super) fn break_ties(ranks: &mut [u32], control: &Control) -> Result<Buffer<u32>> {
    let (mut numbers, mut names) = (Buffer::<u32>::new(ranks.len())?, Buffer::<i32>::new(ranks.len())?);
    let (mut count, mut previous) = (0, 0);
    for (number, &rank) in (0..).zip(&*ranks) {
        if (std::mem::replace(&mut previous, rank) | rank) & TIED != 0 {
            (numbers[count], names[count]) = (number, (rank & !TIED) as i32);
            count += 1;
        }
    }
    if count == 0 {
        return Buffer::new(ranks.len());
    }
    // The scratch space keeps libsais from allocating a table of its own.
    let mut room = Buffer::<i32>::new(count + ranks.len())?;
    let usable = room.len().min(i32::MAX as usize);
    let sorter = SuffixArrayConstruction::for_text_mut(&mut names[..count]).in_borrowed_buffer(&mut room[..usable]);
    sorter.single_threaded().run().map_err(sort_failed)?;
    control.report(Stage::Sorting, 0.45)?;

    // From here on `numbers` holds the final ranks.
    let (order, before) = room[..2 * count].split_at_mut(count);
    let (mut previous, mut rank) = (NONE, 0);
    for (place, &at) in order.iter().enumerate() {
        if let Some(&later) = order.get(place + 2 * AHEAD) {
            prefetch(&names, later as usize);
            prefetch(&numbers, later as usize);
            prefetch(before, later as usize);
            prefetch(ranks, numbers[order[place + AHEAD] as usize] as usize);
        }
        let name = names[at as usize];
        let is_tie = previous != NONE && names[previous as usize] == name;
        (before[at as usize], rank) = if is_tie { (previous, rank + 1) } else { (NONE, name as u32) };
        ranks[std::mem::replace(&mut numbers[at as usize], rank) as usize] = rank;
        previous = at;
    }
    replace_by_shared(before, &names[..count]);
    drop(names);
    let mut lengths = Buffer::new(ranks.len())?;
    for (&rank, &length) in numbers.iter().zip(&*before).filter(|&(_, &length)| length > 0) {
        lengths[rank as usize] = length as u32;
    }
    Ok(lengths)
}

/// Replaces the suffix that comes `before` each suffix of `names` by the length that the two share (Kasai's algorithm).
fn replace_by_shared(before: &mut [i32], names: &[i32]) {
    let mut length = 0usize;
    for at in 0..before.len() {
        prefetch(names, before.get(at + AHEAD).map_or(0, |&other| other as usize));
        length = match before[at] {
            NONE => 0,
            other => {
                let known = length.saturating_sub(1);
                let pairs = names[at + known..].iter().zip(&names[other as usize + known..]);
                known + pairs.take_while(|(a, b)| a == b).count()
            }
        };
        before[at] = length as i32;
    }
}
