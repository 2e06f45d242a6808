//! Polynomials and rational functions in several variables.
