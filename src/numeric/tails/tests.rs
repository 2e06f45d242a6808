use super::Direction::{Over, Under};
use super::*;
use crate::numeric::Wide;

fn assert_close(found: f64, right: f64, case: impl std::fmt::Debug) {
    assert!(found == right || (found - right).abs() <= 1e-10 * right.abs().max(1.0), "{found} for {right}: {case:?}");
}

/// Holds both tails and their floors against a list of point masses, at every count up to `last`.
fn assert_law(law: Law, masses: &[Wide], last: usize) {
    for count in 0..=last {
        for (direction, terms) in [(Over, &masses[count..]), (Under, &masses[..=count])] {
            let right = terms.iter().copied().sum::<Wide>().ln();
            assert_close(law.ln_tail(count as u64, direction), right, (law, count, direction));
            assert!(law.ln_floor(count as u64, direction) <= right + 1e-9, "{law:?} {count} {direction:?}");
        }
    }
}

fn choose(n: u64, k: u64) -> Wide {
    if k > n { Wide::ZERO } else { (0..k).map(|i| Wide::from((n - i) as f64 / (i + 1) as f64)).product() }
}

fn hypergeometric(population: u64, marked: u64, drawn: u64) -> Vec<Wide> {
    let mass = |k| choose(marked, k) * choose(population - marked, drawn - k) / choose(population, drawn);
    (0..=drawn).map(mass).chain([Wide::ZERO]).collect()
}

/// Panjer's recursion for a Poisson number of geometric clumps.
fn polya_aeppli(clumps: Wide, going_on: Wide, length: usize) -> Vec<Wide> {
    let sizes: Vec<Wide> = (0..length as u64).map(|size| going_on.pow(size) * (Wide::ONE - going_on)).collect();
    let mut masses = vec![Wide::from_ln(-clumps.to_f64())];
    for n in 1..length {
        let sum: Wide = (1..=n).map(|size| sizes[size - 1] * masses[n - size] * size as f64).sum();
        masses.push(sum * clumps * (1.0 / n as f64));
    }
    masses
}

#[test]
fn binomial_and_hypergeometric_tails_are_the_sums_of_their_terms() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let (trials, whole) = (random.u64(0..80), random.u64(1..12));
        let part = random.u64(0..=whole);
        let power = |share: u64, times| Wide::from(share as f64 / whole as f64).pow(times);
        let mass = |k| choose(trials, k) * power(part, k) * power(whole - part, trials - k);
        let masses: Vec<Wide> = (0..=trials).map(mass).chain([Wide::ZERO]).collect();
        assert_law(Law::binomial(trials, part, whole), &masses, masses.len() - 1);

        let mut table = || {
            let population = random.u64(1..90);
            (population, random.u64(0..=population), random.u64(0..=population))
        };
        let [(a, first), (b, second)] =
            [table(), table()].map(|(n, r, c)| (Law::hypergeometric(n, r, c), hypergeometric(n, r, c)));
        assert_law(a, &first, first.len() - 1);
        let mut sums = vec![Wide::ZERO; first.len() + second.len()];
        for (i, &x) in first.iter().enumerate() {
            second.iter().enumerate().for_each(|(j, &y)| sums[i + j] += x * y);
        }
        assert_law(a.plus(b).unwrap(), &sums, sums.len() - 1);
        assert_eq!(a.plus(b), b.plus(a));
    }
}

#[test]
fn clumped_tails_match_the_recursion_however_small_the_parameters() {
    let tiny = |power| Wide::from(0.1).pow(power);
    for clumps in [tiny(900), tiny(400), tiny(9), Wide::from(0.7), Wide::from(40.0)] {
        for going_on in [Wide::ZERO, tiny(600), tiny(350), tiny(20), Wide::from(0.004), Wide::from(0.6)] {
            let ending = Wide::ONE - going_on;
            let mean = clumps / ending;
            let law = Law::from_moments(mean, mean * going_on * 2.0 / ending);
            assert_eq!(law.tail(), if going_on.is_zero() { Tail::Poisson } else { Tail::PolyaAeppli });
            assert_law(law, &polya_aeppli(clumps, going_on, 450), 150);
        }
    }
}

/// The right values are sums of terms in mpmath, at 40 digits.
#[test]
fn tails_keep_their_digits_at_counts_in_the_millions() {
    let poisson = Law::from_moments(2e6.into(), Wide::ZERO);
    let cases = [
        (poisson, 2_030_000, Over, -227.851_690_310_376_3),
        (poisson, 1_000_000, Under, -306_859.952_987_769_7),
        (Law::binomial(3_000_000_000, 3, 10), 905_000_000, Over, -19_826.559_963_115_584),
        (Law::hypergeometric(66_000_000, 20_000_000, 13_000_000), 3_900_000, Under, -356.621_523_182_324_15),
    ];
    for (law, count, direction, right) in cases {
        assert_close(law.ln_tail(count, direction), right, law);
    }
    let clumped = Law::from_moments(5e6.into(), 4e6.into());
    let (below, above) = (clumped.ln_tail(5_001_000, Under), clumped.ln_tail(5_001_001, Over));
    assert_close(below.exp() + above.exp(), 1.0, clumped);
    assert!((above - ln_chi_square(1.0, (1000.5f64 / 3000.0).powi(2)) + 2f64.ln()).abs() < 1e-3);
}

#[test]
fn a_narrow_tail_falls_steadily_and_never_to_zero() {
    for mean in [1e-5, 0.25, 1.0, 1.5, 7.0, 123.4] {
        for dispersion in [0.0, 0.05, 0.4, 0.9, 0.998] {
            let law = Law::from_moments(Wide::from(mean), Wide::from(mean * (dispersion - 1.0)));
            assert_eq!(law.tail(), Tail::Binomial);
            let over: Vec<f64> = (mean as u64 + 1..600).map(|count| law.ln_tail(count, Over)).collect();
            let under: Vec<f64> = (0..mean.ceil() as u64).rev().map(|count| law.ln_tail(count, Under)).collect();
            for tail in [over, under] {
                assert!(tail.is_sorted_by(|a, b| a > b) && tail.iter().all(|ln| ln.is_finite()), "{law:?}");
            }
        }
    }
    let matched = Law::from_moments(250.0.into(), (-62.5).into());
    assert_close(matched.ln_tail(400, Over), Law::binomial(1000, 1, 4).ln_tail(400, Over), matched);
}

/// The right values are from mpmath.
#[test]
fn chi_square_tails_go_below_a_double() {
    let cases = [
        (1.0, 0.5, -0.735_011_129_837_084_4),
        (1.0, 3.1, -2.547_306_095_305_926),
        (3.0, 7.8, -2.989_132_145_202_022_7),
        (10.0, 5.0, -0.115_211_074_706_929_97),
        (100.0, 103.0, -0.919_914_048_097_105_9),
        (4.0, 1e5, -49_989.180_201_715_79),
        (5000.0, 5004.0, -0.731_069_530_982_501),
        (1.0, 2500.0, -1_254.138_213_958_86),
        (2.0, 0.0, 0.0),
    ];
    for (freedom, statistic, right) in cases {
        assert_close(ln_chi_square(freedom, statistic), right, (freedom, statistic));
    }
}
