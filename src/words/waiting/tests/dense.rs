//! Gauss-Jordan inversion in fractions.

use crate::numeric::{Fraction, Scalar};

/// `None` if the matrix is singular.
pub(super) fn inverse(mut rows: Vec<Vec<Fraction>>) -> Option<Vec<Vec<Fraction>>> {
    let size = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|j| Fraction::from(u8::from(i == j))));
    }
    for column in 0..size {
        let found = (column..size).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, found);
        let pivot: Vec<Fraction> = rows[column].iter().map(|entry| entry / &rows[column][column]).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = -&row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| entry.add_product(&factor, above));
        }
        rows[column] = pivot;
    }
    Some(rows.iter().map(|row| row[size..].to_vec()).collect())
}
