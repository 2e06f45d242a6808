//! The few operations on complex numbers that Fourier inversion needs.

use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Complex {
    pub(super) re: f64,
    pub(super) im: f64,
}

impl Complex {
    pub(super) const ONE: Complex = Complex { re: 1.0, im: 0.0 };

    /// e^(i·angle).
    pub(super) fn turn(angle: f64) -> Complex {
        Complex { re: angle.cos(), im: angle.sin() }
    }

    /// The square of the absolute value.
    pub(super) fn norm(self) -> f64 {
        self.re * self.re + self.im * self.im
    }

    pub(super) fn exp(self) -> Complex {
        Complex::turn(self.im) * self.re.exp()
    }

    /// e^self − 1, with all its digits near 0.
    pub(super) fn exp_m1(self) -> Complex {
        let re = self.re.exp_m1() * self.im.cos() - 2.0 * (self.im / 2.0).sin().powi(2);
        Complex { re, im: self.re.exp() * self.im.sin() }
    }

    /// Finite even at 0, so that multiples of it can be added up.
    pub(super) fn ln(self) -> Complex {
        Complex { re: self.norm().max(f64::MIN_POSITIVE).ln() / 2.0, im: self.im.atan2(self.re) }
    }

    /// ln(1 + self), with all its digits near 0.
    pub(super) fn ln_1p(self) -> Complex {
        if self.norm() > 0.25 {
            return (self + Complex::ONE).ln();
        }
        Complex { re: (2.0 * self.re + self.norm()).ln_1p() / 2.0, im: self.im.atan2(1.0 + self.re) }
    }
}

impl Add for Complex {
    type Output = Complex;

    fn add(self, other: Complex) -> Complex {
        Complex { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Complex;

    fn sub(self, other: Complex) -> Complex {
        Complex { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Complex;

    fn mul(self, other: Complex) -> Complex {
        Complex { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl Mul<f64> for Complex {
    type Output = Complex;

    fn mul(self, factor: f64) -> Complex {
        Complex { re: self.re * factor, im: self.im * factor }
    }
}

impl Div for Complex {
    type Output = Complex;

    fn div(self, other: Complex) -> Complex {
        self * Complex { re: other.re, im: -other.im } * other.norm().recip()
    }
}
