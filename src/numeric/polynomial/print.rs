//! Polynomials as text that SymPy reads, and as LaTeX.

use dashu_base::{Sign, UnsignedAbs};

use super::{Polynomial, Ratio};
use crate::numeric::Fraction;

/// Python's parser recurses on a sum, so a long one is cut into bracketed groups of this many.
const GROUP: usize = 100;

/// How to write a formula. A variable is named `z`, `x1` or `p_A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Text,
    Latex,
}

impl Notation {
    fn power(self, name: &str, power: u32) -> String {
        let name = match (self, name.split_at(1)) {
            (Notation::Latex, (letter, index)) if !index.is_empty() => {
                format!("{letter}_{{{}}}", index.trim_start_matches('_'))
            }
            _ => name.to_owned(),
        };
        match (self, power) {
            (_, 1) => name,
            (Notation::Text, _) => format!("{name}**{power}"),
            (Notation::Latex, _) => format!("{name}^{{{power}}}"),
        }
    }

    /// A term without its sign.
    fn term(self, powers: &[u32], coefficient: &Fraction, names: &[String]) -> String {
        let used = names.iter().zip(powers).filter(|&(_, &power)| power > 0);
        let mut factors: Vec<String> = used.map(|(name, &power)| self.power(name, power)).collect();
        let (above, below) = (coefficient.numerator().unsigned_abs(), coefficient.denominator());
        if self == Notation::Latex && !below.is_one() {
            factors.insert(0, format!("\\frac{{{above}}}{{{below}}}"));
        } else if !above.is_one() || factors.is_empty() {
            factors.insert(0, above.to_string());
        }
        match self {
            Notation::Latex => factors.join(" "),
            Notation::Text if below.is_one() => factors.join("*"),
            Notation::Text => format!("{}/{below}", factors.join("*")),
        }
    }

    fn sum(self, terms: &[(Vec<u32>, Fraction)], names: &[String]) -> String {
        if self == Notation::Text && terms.len() > GROUP {
            let groups = terms.chunks(GROUP.pow((terms.len() - 1).ilog(GROUP)));
            return groups.map(|group| format!("({})", self.sum(group, names))).collect::<Vec<_>>().join(" + ");
        }
        let mut text = String::new();
        for (powers, coefficient) in terms {
            text += match (text.is_empty(), coefficient.sign()) {
                (true, Sign::Positive) => "",
                (true, Sign::Negative) => "-",
                (false, Sign::Positive) => " + ",
                (false, Sign::Negative) => " - ",
            };
            text += &self.term(powers, coefficient, names);
        }
        if text.is_empty() { "0".into() } else { text }
    }

    pub(crate) fn polynomial(self, polynomial: &Polynomial, names: &[String]) -> String {
        self.sum(&polynomial.terms, names)
    }

    pub(crate) fn ratio(self, ratio: &Ratio, names: &[String]) -> String {
        let (above, below) = (self.polynomial(&ratio.numerator, names), self.polynomial(&ratio.denominator, names));
        match self {
            _ if ratio.denominator.terms.len() == 1 => above,
            Notation::Latex => format!("\\frac{{{above}}}{{{below}}}"),
            Notation::Text if above == "1" => format!("1/({below})"),
            Notation::Text => format!("({above})/({below})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_fractions_and_powers_are_written_in_both_notations() {
        let polynomial = |terms: &[([u32; 3], &str)]| {
            Polynomial::new(terms.iter().map(|(powers, number)| (powers.to_vec(), number.parse().unwrap())).collect())
        };
        let ratio = Ratio {
            numerator: polynomial(&[([1, 0, 0], "-1"), ([2, 1, 0], "2/9")]),
            denominator: polynomial(&[([0, 0, 0], "1"), ([1, 0, 12], "-1/3"), ([3, 0, 0], "4")]),
        };
        let names = ["z", "x10", "p_a"].map(String::from);
        assert_eq!(Notation::Text.ratio(&ratio, &names), "(-z + 2*z**2*x10/9)/(1 - z*p_a**12/3 + 4*z**3)");
        assert_eq!(
            Notation::Latex.ratio(&ratio, &names),
            r"\frac{-z + \frac{2}{9} z^{2} x_{10}}{1 - \frac{1}{3} z p_{a}^{12} + 4 z^{3}}"
        );
    }
}
