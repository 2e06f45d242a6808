//! The distribution of a wait: the chance that it is over within n letters, and its quantiles.
//!
//! Both that chance and its complement are carried, as either can be too small to get from the other.

mod exact;
mod rare;
mod squaring;
mod stepping;

pub(super) use exact::ExactCurve;
pub(super) use rare::Rare;
use squaring::Powers;
use stepping::Table;

use super::walk::Walk;
use crate::Control;
use crate::error::{Result, refuse};
use crate::numeric::{Fraction, Scalar, Wide};

/// The longest length that can be asked for.
pub(super) const MAX_LENGTH: u64 = 1_000_000_000_000_000_000;
/// A chance this close to a quantile's level reaches it, so that rounding does not break a tie.
const TIE: f64 = 2e-14;

/// The chances that a wait is at most some length, and that it is longer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) within: Wide,
    pub(super) beyond: Wide,
}

impl Point {
    pub(super) const START: Point = Point { within: Wide::ZERO, beyond: Wide::ONE };

    /// Takes the larger chance from the smaller, which has more digits after the point.
    fn new(within: Wide, beyond: Wide) -> Point {
        if within < beyond {
            Point { within, beyond: Wide::ONE - within }
        } else {
            Point { within: Wide::ONE - beyond, beyond }
        }
    }

    /// The level of a quantile, strictly between 0 and 1.
    pub(super) fn level(chance: &Fraction) -> Point {
        Point { within: chance.to_wide(), beyond: (Fraction::ONE - chance).to_wide() }
    }

    fn reaches(self, level: Point) -> bool {
        if level.within < level.beyond {
            self.within >= level.within * (1.0 - TIE)
        } else {
            self.beyond <= level.beyond * (1.0 + TIE)
        }
    }

    /// The point that follows when the chance of a longer wait falls by the factor e^−`decay`.
    fn decayed(self, decay: Wide) -> Point {
        let lost = if decay < Wide::from(1e-100) { decay } else { Wide::from(-(-decay.to_f64()).exp_m1()) };
        Point::new(self.within + self.beyond * lost, self.beyond * Wide::from_ln(-decay.to_f64().min(1e15)))
    }

    /// The chance that the wait ends between here and `later`.
    pub(super) fn rise_to(self, later: Point) -> Wide {
        if later.within < later.beyond { later.within - self.within } else { self.beyond - later.beyond }
    }
}

/// ln(1 + x) for x ≥ 0.
fn ln_1p(x: Wide) -> Wide {
    match x.plain() {
        Some(plain) => Wide::from(plain.ln_1p()),
        None if x < Wide::ONE => x,
        None => Wide::from(x.ln()),
    }
}

/// A distribution that can be read at any length.
pub(super) trait Curve {
    fn at(&self, length: u64) -> Point;

    /// The least length at which the curve reaches `level`.
    fn quantile(&self, level: Point) -> Wide;
}

/// The quantile of a curve that, past [`MAX_LENGTH`], decays by `rate` with each letter.
fn search(curve: &impl Curve, level: Point, rate: Wide) -> Wide {
    let last = curve.at(MAX_LENGTH);
    if !last.reaches(level) {
        return Wide::from(MAX_LENGTH) + ln_1p(last.rise_to(level) / level.beyond) / rate;
    }
    let (mut short, mut enough) = (0, MAX_LENGTH);
    while enough - short > 1 {
        let middle = short.midpoint(enough);
        *if curve.at(middle).reaches(level) { &mut enough } else { &mut short } = middle;
    }
    Wide::from(enough)
}

/// How much of a curve is wanted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) length: u64,
    pub(super) level: Option<Point>,
}

impl Extent {
    /// Whether nothing that is wanted changes after `length`, where the curve is at `point`.
    fn is_covered(self, length: Wide, point: Point) -> bool {
        self.level.is_none_or(|level| point.reaches(level))
            && (length >= Wide::from(self.length) || point.beyond < Wide::from(1e-18))
    }
}

/// The curve of a walk whose every step is one letter. `mean` is its mean wait.
pub(super) fn of_walk(
    walk: &Walk<Wide>,
    longest: usize,
    mean: Wide,
    extent: Extent,
    control: &Control,
) -> Result<Box<dyn Curve>> {
    if let Some(table) = Table::new(walk, longest, mean, extent, control)? {
        return Ok(Box::new(table));
    }
    match Powers::new(walk, extent, control)? {
        Some(powers) => Ok(Box::new(powers)),
        None => refuse!(
            LimitExceeded,
            "the distribution of this wait, on a chain of {} states, takes over {} steps, the limit; use fewer or shorter words, a lower order, or only short lengths in within",
            walk.len() - 1,
            stepping::MAX_OPERATIONS
        ),
    }
}
