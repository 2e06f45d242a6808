//! The tail of a sum X + Y of two independent log-concave counts.

use super::lattice::{NEGLIGIBLE, Side};

/// The ways to split a total `x` into X = k and Y = x − k.
struct Splits {
    first: Side,
    second: Side,
    x: i64,
    least: i64,
    most: i64,
    /// The quotient of the two odds, either of which may be beyond a double.
    odds: f64,
}

impl Splits {
    fn new(first: Side, second: Side, x: i64) -> Splits {
        let (least, most) = (first.least.max(x - second.most), first.most.min(x - second.least));
        Splits { first, second, x, least, most, odds: (first.ln_odds() - second.ln_odds()).exp() }
    }

    /// The chance of the split at k + 1 over that at k, for `least` ≤ k < `most`. It falls as k grows.
    #[inline]
    fn ratio(&self, k: i64) -> f64 {
        self.odds * self.first.shape(k) / self.second.shape(self.x - k - 1)
    }

    fn likeliest(&self) -> i64 {
        let (mut low, mut high) = (self.least, self.most);
        while low < high {
            let middle = low + (high - low) / 2;
            if self.ratio(middle) > 1.0 { low = middle + 1 } else { high = middle }
        }
        low
    }

    /// ln Σ P(X = k)·P(Y ≥ x − k), for x above the mean. Upwards in k the tail of Y only gains terms, so nothing cancels.
    fn ln_outward(&self) -> f64 {
        if self.least > self.most {
            return f64::NEG_INFINITY;
        }
        let peak = self.likeliest();
        let (mut k, mut height) = (peak, 1.0);
        while k > self.least {
            height /= self.ratio(k - 1);
            if height < NEGLIGIBLE {
                break;
            }
            k -= 1;
        }
        let ln_tail = self.second.ln_upper(self.x - k);
        let ln_start = self.first.ln_mass(k) + ln_tail;
        let mut split = (self.second.ln_mass(self.x - k) - ln_tail).exp();
        let (mut term, mut sum, odds) = (1.0, 1.0, self.first.ln_odds().exp());
        while k < self.first.most && (k < peak || term > NEGLIGIBLE * sum) {
            split = if k < self.most { split * self.ratio(k) } else { 0.0 };
            term = term * odds * self.first.shape(k) + split;
            sum += term;
            k += 1;
        }
        ln_start + f64::ln(sum)
    }
}

/// ln P(X + Y ≥ x).
pub(super) fn ln_upper(first: Side, second: Side, x: i64) -> f64 {
    if x <= first.least + second.least {
        0.0
    } else if x as f64 > first.mean() + second.mean() {
        Splits::new(first, second, x).ln_outward()
    } else {
        (-Splits::new(first.mirror(), second.mirror(), 1 - x).ln_outward().exp()).ln_1p()
    }
}

/// The logarithm of the likeliest single way to have X + Y = x.
pub(super) fn ln_floor(first: Side, second: Side, x: i64) -> f64 {
    let k = Splits::new(first, second, x).likeliest();
    first.ln_mass(k) + second.ln_mass(x - k)
}
