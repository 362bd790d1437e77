//! Parity-check matrices. Nothing about them is trusted: radius and cost are computed whenever one
//! is used.
//!
//! All but Golay's were found by simulated annealing on the cost, and a better one can simply be
//! added. A length has several where different ones win at different β, or where the cheapest code
//! is not its own complement.

use super::matrix::Matrix;

const fn binary(length: usize, binary: &'static [u32]) -> Matrix {
    Matrix {
        length,
        binary,
        ternary: None,
    }
}

const fn hexagonal(length: usize, binary: &'static [u32], ternary: &'static [u32]) -> Matrix {
    Matrix {
        length,
        binary,
        ternary: Some(ternary),
    }
}

/// Over Z₂, for free variables. A length is missing where a product of shorter ones is as cheap.
pub(super) const BINARY: &[Matrix] = &[
    binary(3, &[3]),
    binary(5, &[7, 3]),
    binary(5, &[3, 4]),
    binary(5, &[15]),
    binary(6, &[3, 5, 7]),
    binary(7, &[5, 6, 3, 7]),
    binary(7, &[63]),
    binary(9, &[27, 20, 6, 22]),
    binary(9, &[255]),
    binary(10, &[47, 29, 62, 40]),
    binary(10, &[58, 86, 103]),
    binary(11, &[15, 11, 7, 3, 10, 12, 9]),
    binary(11, &[61, 46, 54, 57, 35]),
    binary(11, &[125, 110, 122, 22]),
    binary(12, &[37, 13, 43, 59, 23, 57]),
    binary(12, &[9, 15, 3, 14, 11, 13, 7, 5]),
    binary(12, &[5, 62, 18, 35, 10, 63]),
    binary(13, &[15, 6, 13, 14, 5, 10, 9, 7, 11]),
    binary(13, &[55, 57, 48, 11, 36, 20, 58]),
    binary(14, &[15, 13, 9, 3, 6, 5, 14, 12, 10, 7]),
    binary(14, &[214, 207, 240, 53, 108, 107]),
    binary(14, &[15, 136, 221, 229, 115, 51]),
    binary(15, &[446, 695, 249, 970, 997]),
    binary(15, &[12, 7, 14, 3, 15, 13, 9, 6, 5, 10, 11]),
    binary(15, &[845, 564, 938, 221, 497]),
    binary(16, &[438, 507, 155, 340, 375, 437, 252]),
    binary(16, &[293, 165, 126, 482, 507, 109, 117]),
    binary(16, &[127, 817, 394, 457, 606, 684]),
    binary(17, &[92, 58, 87, 47, 35, 75, 25, 48, 61, 46]),
    binary(17, &[161, 500, 328, 319, 39, 252, 315, 426]),
    binary(17, &[3639, 2958, 2769, 1906, 3178]),
    binary(17, &[491, 30, 440, 149, 254, 7, 341, 139]),
    binary(17, &[1630, 3293, 2929, 2110, 1587]),
    binary(18, &[93, 96, 10, 118, 123, 20, 56, 39, 108, 82, 78]),
    binary(18, &[75, 57, 98, 101, 102, 60, 31, 10, 51, 77, 59]),
    binary(18, &[423, 304, 70, 251, 69, 407, 204, 244, 63]),
    binary(19, &[126, 108, 76, 113, 24, 98, 6, 62, 52, 43, 86, 91]),
    binary(19, &[2733, 7563, 3675, 894, 5945, 4805]),
    binary(
        20,
        &[23, 118, 179, 198, 237, 58, 218, 143, 127, 227, 190, 75],
    ),
    binary(
        21,
        &[12, 252, 44, 247, 154, 93, 63, 175, 206, 153, 122, 75, 233],
    ),
    binary(21, &[434, 344, 508, 61, 467, 937, 670, 875, 263, 743, 630]),
    binary(
        21,
        &[231, 67, 190, 238, 95, 240, 205, 155, 201, 244, 149, 108, 54],
    ),
    binary(21, &[2263, 3129, 997, 3371, 2735, 2484, 1366, 1232, 1858]),
    binary(21, &[3579, 30066, 4651, 11559, 27599, 21429]),
    binary(
        22,
        &[
            167, 186, 245, 43, 233, 219, 150, 106, 127, 204, 230, 52, 89, 71,
        ],
    ),
    binary(
        22,
        &[441, 431, 77, 142, 956, 116, 831, 94, 613, 676, 834, 983],
    ),
    binary(
        22,
        &[
            140, 94, 57, 203, 155, 167, 238, 212, 146, 244, 93, 54, 83, 135,
        ],
    ),
    binary(
        22,
        &[690, 3502, 2247, 2873, 1246, 2634, 1333, 3833, 477, 1944],
    ),
    // The Golay code.
    binary(
        23,
        &[
            815, 251, 1450, 605, 963, 1485, 1724, 437, 1882, 1238, 1587, 1892,
        ],
    ),
];

/// Over Z₆, for NAE-3 pairs.
pub(super) const HEXAGONAL: &[Matrix] = &[
    hexagonal(2, &[0], &[1]),
    hexagonal(2, &[1], &[]),
    hexagonal(3, &[1, 0], &[0, 1]),
    hexagonal(4, &[2, 3], &[2, 3]),
    hexagonal(4, &[0, 0, 0, 0], &[4, 7]),
    hexagonal(5, &[15], &[20, 19]),
    hexagonal(6, &[6, 3, 7], &[10, 21, 4]),
    hexagonal(6, &[3, 5, 1], &[35, 71]),
    hexagonal(7, &[0, 31], &[11, 22, 7, 4]),
    hexagonal(8, &[46, 17], &[46, 49, 37, 79]),
    hexagonal(9, &[5, 4, 1, 27], &[105, 238, 78, 173]),
    hexagonal(9, &[31, 24, 10, 18], &[258, 185, 277]),
    hexagonal(10, &[10, 14, 9, 13, 15, 10], &[444, 1916, 1388]),
    hexagonal(10, &[5, 12, 7, 8, 13, 4], &[646, 1798, 1297]),
    hexagonal(11, &[184, 119, 49], &[673, 294, 608, 98, 32]),
    hexagonal(11, &[83, 55, 155], &[1161, 1347, 1298, 838]),
    hexagonal(12, &[62, 22, 43, 3, 127], &[5116, 3378, 4729, 2614]),
    hexagonal(
        13,
        &[61, 31, 51, 28, 46, 40, 52],
        &[1454, 4340, 1071, 2693, 935],
    ),
];
