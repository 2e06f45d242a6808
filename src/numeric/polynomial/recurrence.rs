//! From the start of a series to its rational function in lowest terms.

use super::field::Field;

/// The shortest linear recurrence of `series`, by Berlekamp and Massey's algorithm.
///
/// Gives the numerator and the denominator by rising powers. For a recurrence of order L they have L and L + 1
/// coefficients, the last of which may be 0, and `series` must have 2L terms.
pub(super) fn lowest_terms(field: Field, series: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let reversed: Vec<u64> = series.iter().rev().copied().collect();
    let product = |factor: &[u64], power: usize| field.dot(factor, &reversed[series.len() - 1 - power..]);
    let (mut current, mut previous, mut saved) = (vec![field.one], vec![field.one], Vec::new());
    let (mut previous_miss, mut shift) = (field.one, 0);
    for power in 0..series.len() {
        shift += 1;
        let miss = product(&current, power);
        if miss == 0 {
            continue;
        }
        let order = current.len() - 1;
        let grows = 2 * order <= power;
        if grows {
            saved.clone_from(&current);
            current.resize(power + 2 - order, 0);
        }
        // Both sides are scaled, which spares an inversion at every step.
        let (keep, take) = (u128::from(previous_miss), u128::from(field.sub(0, miss)));
        for (place, entry) in current.iter_mut().enumerate() {
            let other = previous.get(place.wrapping_sub(shift)).copied().unwrap_or(0);
            *entry = field.reduce(keep * u128::from(*entry) + take * u128::from(other));
        }
        if grows {
            std::mem::swap(&mut previous, &mut saved);
            (previous_miss, shift) = (miss, 0);
        }
    }
    let scale = field.invert(current[0]);
    current.iter_mut().for_each(|entry| *entry = field.mul(*entry, scale));
    ((0..current.len() - 1).map(|power| product(&current, power)).collect(), current)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_series_give_their_functions() {
        let field = Field::random(&mut fastrand::Rng::with_seed(2));
        let function = |series: &[u64]| {
            let (above, below) = lowest_terms(field, &series.iter().map(|&term| field.of(term)).collect::<Vec<_>>());
            [above, below].map(|side| side.into_iter().map(|term| field.centered(term)).collect::<Vec<_>>())
        };
        assert_eq!(function(&[0, 1, 1, 2, 3, 5, 8, 13]), [vec![0, 1], vec![1, -1, -1]]);
        assert_eq!(function(&[5, 0, 7, 0, 0, 0]), [vec![5, 0, 7], vec![1, 0, 0, 0]]);
        assert_eq!(function(&[0, 0, 0, 0]), [vec![], vec![1]]);
    }
}
