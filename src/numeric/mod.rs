//! Numbers beyond the range of a double, exact fractions, polynomials and tail probabilities.

pub(crate) mod polynomial;
pub(crate) mod tails;
mod wide;

pub(crate) use wide::Wide;
