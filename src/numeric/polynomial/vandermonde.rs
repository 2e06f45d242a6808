//! The coefficients of known monomials, from values at the powers of one point.

use super::field::{Field, LAZY};

/// Solves Σᵢ cᵢ · nodeᵢ^(k+1) = valueₖ for the cᵢ, in time quadratic in the number of nodes.
pub(super) struct Vandermonde {
    field: Field,
    /// Π (y − nodeᵢ), by rising powers.
    master: Vec<u64>,
    /// The powers of each node from 0 to `LAZY`.
    powers: Vec<[u64; LAZY + 1]>,
    scales: Vec<u64>,
}

impl Vandermonde {
    /// The nodes are distinct and not 0.
    pub(super) fn new(field: Field, nodes: &[u64]) -> Self {
        let mut master = vec![field.one];
        for &node in nodes {
            master.push(0);
            let mut lower = 0;
            for entry in &mut master {
                (*entry, lower) = (field.sub(lower, field.mul(*entry, node)), *entry);
            }
        }
        let powers = nodes.iter().map(|&node| {
            let mut powers = [field.one; LAZY + 1];
            (1..=LAZY).for_each(|power| powers[power] = field.mul(powers[power - 1], node));
            powers
        });
        let mut system = Self { field, master, powers: powers.collect(), scales: Vec::new() };
        let slope: Vec<u64> =
            (0..).zip(&system.master).map(|(power, &entry)| field.mul(entry, field.of(power))).collect();
        system.scales = system.at_nodes(&slope);
        field.invert_all(&mut system.scales);
        system
    }

    /// About how many steps it takes to set up a system of this size and solve it `times` over.
    pub(super) fn cost(nodes: usize, times: usize) -> f64 {
        (nodes as f64 + 30.0) * nodes as f64 * (1.5 + times as f64)
    }

    fn at_nodes(&self, polynomial: &[u64]) -> Vec<u64> {
        let field = self.field;
        let horner = |powers: &[u64; LAZY + 1]| {
            let blocks = polynomial.chunks(LAZY).rev();
            blocks.fold(0, |value, block| field.add(field.mul(value, powers[LAZY]), field.dot(block, powers)))
        };
        self.powers.iter().map(horner).collect()
    }

    /// There are at least as many values as nodes.
    pub(super) fn solve(&self, values: &[u64]) -> Vec<u64> {
        let field = self.field;
        let numerator: Vec<u64> = (1..self.master.len()).map(|skip| field.dot(&self.master[skip..], values)).collect();
        self.at_nodes(&numerator).into_iter().zip(&self.scales).map(|(value, &scale)| field.mul(value, scale)).collect()
    }
}
