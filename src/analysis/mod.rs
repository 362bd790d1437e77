//! What the rows and the exact odds say: fitted bases, hard formulas, and the paper's claims put to the test.

pub(crate) mod audit;
pub(crate) mod fit;
pub(crate) mod growth;
pub(crate) mod hunt;
pub(crate) mod median;
pub(crate) mod regression;
pub(crate) mod series;
