//! The Poisson, binomial and hypergeometric laws. Each is log-concave, so a tail is a sum of falling terms.

use std::f64::consts::TAU;

use statrs::function::factorial::ln_factorial;

use crate::numeric::Wide;

/// A sum stops at a term this far below it.
pub(super) const NEGLIGIBLE: f64 = 1e-17;
/// Stands for the end of a support that has none.
const UNBOUNDED: i64 = 1 << 60;

/// A number that is not negative, with its logarithm, which stays right where the double underflows.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Rate {
    value: f64,
    ln: f64,
}

impl From<Wide> for Rate {
    fn from(value: Wide) -> Rate {
        Rate { value: value.to_f64(), ln: value.ln() }
    }
}

impl Rate {
    /// A chance and its complement, from two numbers in that proportion. The larger keeps the smaller's digits.
    pub(super) fn split(part: Wide, rest: Wide) -> (Rate, Rate) {
        let whole = part + rest;
        let complement = |small: Rate| Rate { value: 1.0 - small.value, ln: (-small.value).ln_1p() };
        if part <= rest {
            let small = Rate::from(part / whole);
            (small, complement(small))
        } else {
            let small = Rate::from(rest / whole);
            (complement(small), small)
        }
    }

    /// x ln(x/μ) + μ − x, where μ is `times` this rate.
    fn deviance(self, times: f64, x: f64) -> f64 {
        let mean = times * self.value;
        let ln_ratio =
            if (x - mean).abs() < 0.5 * mean { ((x - mean) / mean).ln_1p() } else { (x / times).ln() - self.ln };
        x * ln_ratio - (x - mean)
    }
}

/// What Stirling's formula lacks of ln n!.
fn stirling_error(n: i64) -> f64 {
    let x = n as f64;
    if n < 24 {
        return ln_factorial(n as u64) - x * (x.ln() - 1.0) - 0.5 * (TAU * x).ln();
    }
    let square = 1.0 / (x * x);
    (1.0 / 12.0 - square * (1.0 / 360.0 - square * (1.0 / 1260.0 - square / 1680.0))) / x
}

/// Loader's saddle-point form: a difference of log-factorials would lose nine digits at a billion trials.
fn ln_binomial(k: i64, trials: i64, (success, failure): (Rate, Rate)) -> f64 {
    let (x, n) = (k as f64, trials as f64);
    match k {
        _ if trials == 0 => 0.0,
        0 => n * failure.ln,
        _ if k == trials => n * success.ln,
        _ => {
            stirling_error(trials)
                - stirling_error(k)
                - stirling_error(trials - k)
                - success.deviance(n, x)
                - failure.deviance(n, n - x)
                - 0.5 * (TAU * x * (n - x) / n).ln()
        }
    }
}

/// A log-concave law on the whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Lattice {
    Poisson(Rate),
    Binomial { trials: i64, chances: (Rate, Rate) },
    Hypergeometric { population: i64, marked: i64, drawn: i64 },
}

impl Lattice {
    fn support(self) -> (i64, i64) {
        match self {
            Lattice::Poisson(_) => (0, UNBOUNDED),
            Lattice::Binomial { chances: (success, _), .. } if success.ln == f64::NEG_INFINITY => (0, 0),
            Lattice::Binomial { trials, chances: (_, failure) } if failure.ln == f64::NEG_INFINITY => (trials, trials),
            Lattice::Binomial { trials, .. } => (0, trials),
            Lattice::Hypergeometric { population, marked, drawn } => {
                ((marked + drawn - population).max(0), marked.min(drawn))
            }
        }
    }

    fn mean(self) -> f64 {
        match self {
            Lattice::Poisson(mean) => mean.value,
            Lattice::Binomial { trials, chances } => trials as f64 * chances.0.value,
            Lattice::Hypergeometric { population, marked, drawn } => {
                marked as f64 * drawn as f64 / population.max(1) as f64
            }
        }
    }

    /// ln P(N = k), for k inside a support of more than one point.
    fn ln_mass(self, k: i64) -> f64 {
        match self {
            Lattice::Poisson(mean) if k == 0 => -mean.value,
            Lattice::Poisson(mean) => -stirling_error(k) - mean.deviance(1.0, k as f64) - 0.5 * (TAU * k as f64).ln(),
            Lattice::Binomial { trials, chances } => ln_binomial(k, trials, chances),
            Lattice::Hypergeometric { population, marked, drawn } => {
                let chances = Rate::split((drawn as f64).into(), ((population - drawn) as f64).into());
                ln_binomial(k, marked, chances) + ln_binomial(drawn - k, population - marked, chances)
                    - ln_binomial(drawn, population, chances)
            }
        }
    }

    /// The logarithm of the factor of P(k + 1)/P(k) that does not depend on k.
    fn ln_odds(self) -> f64 {
        match self {
            Lattice::Poisson(mean) => mean.ln,
            Lattice::Binomial { chances: (success, failure), .. } => success.ln - failure.ln,
            Lattice::Hypergeometric { .. } => 0.0,
        }
    }

    /// The other factor, as a numerator and a denominator.
    #[inline]
    fn shape(self, k: i64) -> (f64, f64) {
        let next = (k + 1) as f64;
        match self {
            Lattice::Poisson(_) => (1.0, next),
            Lattice::Binomial { trials, .. } => ((trials - k) as f64, next),
            Lattice::Hypergeometric { population, marked, drawn } => {
                ((marked - k) as f64 * (drawn - k) as f64, next * (population - marked - drawn + k + 1) as f64)
            }
        }
    }
}

/// A law or its mirror image, so that a lower tail is the upper tail of the negated count.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    law: Lattice,
    sign: i64,
    pub(super) least: i64,
    pub(super) most: i64,
}

impl Side {
    pub(super) fn new(law: Lattice, sign: i64) -> Side {
        let (least, most) = law.support();
        let (least, most) = if sign > 0 { (least, most) } else { (-most, -least) };
        Side { law, sign, least, most }
    }

    pub(super) fn mirror(self) -> Side {
        Side::new(self.law, -self.sign)
    }

    pub(super) fn mean(self) -> f64 {
        self.sign as f64 * self.law.mean()
    }

    pub(super) fn ln_mass(self, k: i64) -> f64 {
        match k {
            _ if k < self.least || k > self.most => f64::NEG_INFINITY,
            _ if self.least == self.most => 0.0,
            _ => self.law.ln_mass(self.sign * k),
        }
    }

    pub(super) fn ln_odds(self) -> f64 {
        self.sign as f64 * self.law.ln_odds()
    }

    /// P(k + 1)/P(k) without the odds, for `least` ≤ k < `most`.
    #[inline]
    pub(super) fn shape(self, k: i64) -> f64 {
        if self.sign > 0 {
            let (above, below) = self.law.shape(k);
            above / below
        } else {
            let (above, below) = self.law.shape(-k - 1);
            below / above
        }
    }

    /// ln P(N ≥ x). It costs about nine standard deviations of steps near the mean, and fewer further out.
    pub(super) fn ln_upper(self, x: i64) -> f64 {
        if x <= self.least {
            0.0
        } else if x as f64 > self.mean() {
            self.ln_outward(x)
        } else {
            (-self.mirror().ln_outward(1 - x).exp()).ln_1p()
        }
    }

    fn ln_outward(self, x: i64) -> f64 {
        let odds = self.ln_odds().exp();
        let (mut term, mut sum, mut k) = (1.0, 1.0, x);
        while k < self.most && term > NEGLIGIBLE * sum {
            term *= odds * self.shape(k);
            sum += term;
            k += 1;
        }
        self.ln_mass(x) + f64::ln(sum)
    }
}
