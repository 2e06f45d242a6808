//! How words overlap themselves and each other.

use std::iter::successors;

/// How much of `word` is matched once `letter` follows a match of `matched` letters.
#[inline]
fn advance(word: &[u8], borders: &[u32], mut matched: usize, letter: u8) -> usize {
    while matched > 0 && word.get(matched) != Some(&letter) {
        matched = borders[matched] as usize;
    }
    matched + usize::from(word.get(matched) == Some(&letter))
}

/// The failure function: entry i is the length of the longest proper border of the first i letters.
pub(crate) fn borders(word: &[u8]) -> Vec<u32> {
    let mut borders = vec![0; word.len() + 1];
    for (i, &letter) in word.iter().enumerate().skip(1) {
        borders[i + 1] = advance(word, &borders, borders[i] as usize, letter) as u32;
    }
    borders
}

/// The lengths, descending and not 0, at which a suffix of `left` is a prefix of `right`. Either may be whole.
pub(crate) fn overlaps(left: &[u8], right: &[u8]) -> Vec<usize> {
    let borders = borders(right);
    let longest = left.iter().fold(0, |matched, &letter| advance(right, &borders, matched, letter));
    successors(Some(longest), |&length| Some(borders[length] as usize)).take_while(|&length| length > 0).collect()
}

/// The shifts below its length at which `word` agrees with itself, ascending.
pub(crate) fn periods(word: &[u8]) -> Vec<usize> {
    overlaps(word.get(1..).unwrap_or_default(), word).into_iter().map(|length| word.len() - length).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlaps_and_periods_match_their_definitions() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..2000 {
            let mut draw = || (0..random.usize(0..9)).map(|_| random.u8(0..2)).collect::<Vec<_>>();
            let (u, v) = (draw(), draw());
            let lengths = (1..=u.len().min(v.len())).rev();
            assert_eq!(overlaps(&u, &v), lengths.filter(|&l| u.ends_with(&v[..l])).collect::<Vec<_>>());
            assert_eq!(periods(&u), (1..u.len()).filter(|&d| u.starts_with(&u[d..])).collect::<Vec<_>>());
        }
    }
}
