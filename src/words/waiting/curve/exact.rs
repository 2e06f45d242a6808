//! The distribution of a wait in exact fractions, letter by letter.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;

use crate::Control;
use crate::error::{Result, refuse};
use crate::numeric::Fraction;
use crate::words::waiting::size::{MAX_BITS, MAX_REPLY_BITS, common_denominator};
use crate::words::waiting::walk::{END, Walk};

/// The most products of two machine words.
const MAX_OPERATIONS: f64 = 2e9;

/// The answers, in the order of the questions.
pub(in crate::words::waiting) struct ExactCurve {
    pub(in crate::words::waiting) within: Vec<Fraction>,
    pub(in crate::words::waiting) quantiles: Vec<u64>,
}

/// One letter's transitions as whole numbers over one denominator, so that no step reduces a fraction.
struct Whole {
    denominator: UBig,
    steps: Vec<(usize, usize, UBig)>,
}

impl Whole {
    fn new(walk: &Walk<Fraction>, states: impl Iterator<Item = usize>) -> Option<Whole> {
        let steps: Vec<_> = states.flat_map(|from| walk.steps(from).iter().map(move |step| (from, step))).collect();
        let denominator = common_denominator(steps.iter().map(|(_, step)| walk.chance(step)))?;
        let scale = |chance: &Fraction| chance.numerator().unsigned_abs() * (&denominator / chance.denominator());
        let mut steps: Vec<_> =
            steps.iter().map(|&(from, step)| (from, step.to as usize, scale(walk.chance(step)))).collect();
        steps.push((END, END, denominator.clone()));
        Some(Whole { denominator, steps })
    }
}

impl ExactCurve {
    /// `reach` is about the longest length needed. The walk's first `opening` letters may have chances of their own,
    /// and only the states from `settled` on are used after them.
    pub(in crate::words::waiting) fn new(
        walk: &Walk<Fraction>,
        (opening, settled): (u64, usize),
        (lengths, levels): (&[u64], &[Fraction]),
        reach: f64,
        control: &Control,
    ) -> Result<ExactCurve> {
        let tables = Whole::new(walk, 1..walk.len()).zip(Whole::new(walk, settled..walk.len()));
        let growth =
            tables.as_ref().map_or(MAX_BITS, |(_, later)| (&later.denominator - UBig::ONE).bit_len().max(1)) as f64;
        let per_letter = (walk.steps.len() + levels.len()) as f64 * (growth / 64.0).ceil();
        let limit = (MAX_BITS as f64 / growth)
            .min(MAX_REPLY_BITS as f64 / growth / lengths.len() as f64)
            .min((MAX_OPERATIONS * 128.0 / growth / per_letter).sqrt())
            .min(MAX_OPERATIONS / 64.0 / per_letter)
            .floor();
        let Some((early, later)) = tables.filter(|_| reach <= limit) else {
            refuse!(
                LimitExceeded,
                "for these words exact within and quantiles reach {limit} letters, the limit; ask for shorter lengths and lower quantiles, or leave out exact"
            );
        };
        let mut curve = ExactCurve { within: vec![Fraction::ZERO; lengths.len()], quantiles: vec![0; levels.len()] };
        let (mut law, mut denominator) = (vec![UBig::ZERO; walk.len()], UBig::ONE);
        law[walk.start] = UBig::ONE;
        let last = lengths.iter().copied().max().unwrap_or(0);
        let mut waiting: Vec<usize> = (0..levels.len()).collect();
        waiting.sort_by(|&a, &b| levels[b].cmp(&levels[a]));
        for length in 1.. {
            if length > last && waiting.is_empty() {
                break;
            }
            control.check()?;
            let table = if length <= opening { &early } else { &later };
            let mut next = vec![UBig::ZERO; walk.len()];
            table.steps.iter().for_each(|(from, to, weight)| next[*to] += &law[*from] * weight);
            (law, denominator) = (next, denominator * &table.denominator);
            for (answer, _) in curve.within.iter_mut().zip(lengths).filter(|&(_, &asked)| asked == length) {
                *answer = Fraction::from_parts(law[END].clone().into(), denominator.clone());
            }
            let reached =
                |level: &Fraction| &law[END] * level.denominator() >= level.numerator().unsigned_abs() * &denominator;
            while let Some(level) = waiting.pop_if(|level| reached(&levels[*level])) {
                curve.quantiles[level] = length;
            }
            // A level within rounding of a plateau can lie much further than the doubles said.
            if length as f64 > limit + 1.0 {
                refuse!(LimitExceeded, "an exact quantile lies past {limit} letters, the limit; leave out exact");
            }
        }
        Ok(curve)
    }
}
