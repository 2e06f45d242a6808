//! A distribution found letter by letter, until it has become geometric.

use super::{Curve, Extent, Point, ln_1p, search};
use crate::numeric::Wide;
use crate::words::waiting::walk::{END, Walk};
use crate::{Control, Result};

pub(super) const MAX_OPERATIONS: usize = 1_000_000_000;
/// Keeps the rounding that adds up over the letters below 1e-10.
const MAX_LETTERS: usize = 1 << 18;
/// How closely all states must shrink at one rate, and how closely the mean that this implies must be the true one.
const SAME_RATE: f64 = 5e-14;
const SAME_MEAN: f64 = 1e-10;

pub(super) struct Table {
    points: Vec<Point>,
    /// The decay with each letter after the last point; 0 where nothing that is wanted lies there.
    rate: Wide,
}

impl Table {
    /// `None` if the limits pass first. No walk settles before it has drawn the `longest` word.
    pub(super) fn new(
        walk: &Walk<Wide>,
        longest: usize,
        mean: Wide,
        extent: Extent,
        control: &Control,
    ) -> Result<Option<Table>> {
        let letters = MAX_LETTERS.min(MAX_OPERATIONS / walk.steps.len());
        let letters =
            if walk.len() <= super::squaring::MAX_STATES { letters.min(64 * walk.len().pow(2)) } else { letters };
        if letters < 2 * longest && (extent.level.is_some() || extent.length > letters as u64) {
            return Ok(None);
        }
        let (mut law, mut next) = (walk.unit(walk.start), vec![Wide::ZERO; walk.len()]);
        let (mut points, mut point, mut waited) = (vec![Point::START], Point::START, Wide::ZERO);
        for length in 1..=letters as u64 {
            control.check()?;
            next.fill(Wide::ZERO);
            for (state, &chance) in law.iter().enumerate().filter(|(_, chance)| !chance.is_zero()) {
                walk.steps(state).iter().for_each(|step| next[step.to as usize] += chance * *walk.chance(step));
            }
            let (ending, left) = (next[END], next[1..].iter().copied().sum::<Wide>());
            waited += point.beyond;
            point = Point::new(point.within + ending, left);
            points.push(point);
            if extent.is_covered(Wide::from(length), point) {
                return Ok(Some(Table { points, rate: Wide::ZERO }));
            }
            // A chain that only moves slowly looks settled too, but then it implies a wrong mean.
            if !ending.is_zero() && shrinks_evenly(&law[1..], &next[1..], left / (left + ending)) {
                let implied = waited + point.beyond * (left + ending) / ending;
                if (implied / mean - Wide::ONE).abs() < Wide::from(SAME_MEAN) {
                    return Ok(Some(Table { points, rate: ln_1p(ending / left) }));
                }
            }
            std::mem::swap(&mut law, &mut next);
        }
        Ok(None)
    }
}

fn shrinks_evenly(before: &[Wide], after: &[Wide], factor: Wide) -> bool {
    before.iter().zip(after).all(|(&before, &after)| (before * factor - after).abs() <= after * SAME_RATE)
}

impl Curve for Table {
    fn at(&self, length: u64) -> Point {
        let last = self.points.len() - 1;
        match length.checked_sub(last as u64) {
            Some(more) => self.points[last].decayed(self.rate * more as f64),
            None => self.points[length as usize],
        }
    }

    fn quantile(&self, level: Point) -> Wide {
        search(self, level, self.rate)
    }
}
