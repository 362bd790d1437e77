//! Parity-check matrices. Nothing about them is trusted: radius and cost are computed whenever one is used.

use super::linear::Matrix;

const fn binary(length: usize, binary: &'static [u32]) -> Matrix {
    Matrix { length, binary, ternary: None }
}

const fn hexagonal(length: usize, binary: &'static [u32], ternary: &'static [u32]) -> Matrix {
    Matrix { length, binary, ternary: Some(ternary) }
}

pub(super) const BINARY: &[Matrix] =
    &[binary(7, &[3, 5, 6, 7]), binary(23, &[1141, 1183, 1355, 1763, 435, 870, 1740, 493, 986, 1972, 797, 1594])];

pub(super) const HEXAGONAL: &[Matrix] = &[hexagonal(1, &[0], &[])];
