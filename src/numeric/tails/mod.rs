//! Tail probabilities of the laws that counts follow, in logarithms.

mod gamma;
mod lattice;
mod law;
mod sum;
#[cfg(test)]
mod tests;

pub(crate) use gamma::ln_chi_square;
pub(crate) use law::Law;
pub use law::{Direction, Tail};
