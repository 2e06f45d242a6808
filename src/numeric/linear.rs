//! Dense systems of linear equations.

use super::Scalar;
use crate::{Control, Result};

/// A square matrix factored by Gaussian elimination with row exchanges.
#[derive(Clone, Debug)]
pub(crate) struct Lu<T> {
    /// The multipliers below the diagonal, the upper triangle on and above it.
    rows: Vec<Vec<T>>,
    /// The original place of each row.
    order: Vec<usize>,
}

impl<T: Scalar> Lu<T> {
    /// `None` if the matrix is singular. Costs n³/3 steps at most, fewer where it has zeros.
    pub(crate) fn new(mut rows: Vec<Vec<T>>, control: &Control) -> Result<Option<Self>> {
        let mut order: Vec<usize> = (0..rows.len()).collect();
        for column in 0..rows.len() {
            let candidates = (column..rows.len()).filter(|&row| !rows[row][column].is_zero());
            let size = |row: usize| rows[row][column].to_wide().abs();
            let better = |a: usize, b: usize| {
                if T::EXACT { rows[a][column].bits() < rows[b][column].bits() } else { size(a) > size(b) }
            };
            let Some(best) = candidates.reduce(|best, row| if better(row, best) { row } else { best }) else {
                return Ok(None);
            };
            rows.swap(column, best);
            order.swap(column, best);
            let (done, rest) = rows.split_at_mut(column + 1);
            let pivot = &done[column];
            for row in rest.iter_mut().filter(|row| !row[column].is_zero()) {
                control.check()?;
                row[column] = row[column].over(&pivot[column]);
                let factor = -row[column].clone();
                for (entry, above) in row[column + 1..].iter_mut().zip(&pivot[column + 1..]) {
                    if !T::EXACT || !above.is_zero() {
                        entry.add_product(&factor, above);
                    }
                }
            }
        }
        Ok(Some(Lu { rows, order }))
    }

    /// The x with A x = `right`.
    pub(crate) fn solve(&self, right: &[T]) -> Vec<T> {
        let mut values: Vec<T> = Vec::with_capacity(right.len());
        for (row, &place) in self.rows.iter().zip(&self.order) {
            values.push(right[place].minus(&T::dot(row, &values)));
        }
        for (i, row) in self.rows.iter().enumerate().rev() {
            values[i] = values[i].minus(&T::dot(&row[i + 1..], &values[i + 1..])).over(&row[i]);
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Fraction;

    #[test]
    fn the_solution_satisfies_the_equations() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut solved = 0;
        for size in (1..7).cycle().take(120) {
            let mut draw = || (0..size).map(|_| Fraction::from(random.i32(-2..3))).collect::<Vec<_>>();
            let (rows, wanted): (Vec<_>, _) = ((0..size).map(|_| draw()).collect(), draw());
            let right: Vec<Fraction> = rows.iter().map(|row| Fraction::dot(row, &wanted)).collect();
            if let Some(lu) = Lu::new(rows, &Control::default()).unwrap() {
                assert_eq!(lu.solve(&right), wanted);
                solved += 1;
            }
        }
        assert!(solved > 90);
        assert!(Lu::new(vec![vec![1.0, 2.0], vec![2.0, 4.0]], &Control::default()).unwrap().is_none());
    }
}
