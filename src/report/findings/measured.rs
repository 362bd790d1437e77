//! A series with the base that speaks for it, and where that base lies against a bound.

use crate::fit::base::FittedBase;
use crate::fit::measure::Measure;
use crate::fit::series::Series;

/// An interval that misses a bound by less than this has missed it through rounding alone.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(crate) struct Measured<'a> {
    pub(crate) series: &'a Series<'a>,
    pub(crate) measure: Measure,
    pub(crate) fitted: &'a FittedBase,
}

impl<'a> Measured<'a> {
    /// `None` if the main measure of `series` has no base.
    pub(crate) fn of(series: &'a Series<'a>) -> Option<Self> {
        let measure = series.main_measure()?;
        Some(Self {
            series,
            measure,
            fitted: series.fitted_base(measure)?,
        })
    }

    pub(crate) fn all(all: impl IntoIterator<Item = &'a Series<'a>>) -> Vec<Self> {
        all.into_iter().filter_map(Self::of).collect()
    }

    pub(crate) fn is_above(&self, bound: f64) -> bool {
        self.fitted.interval.low > bound + ROUNDING
    }

    pub(super) fn is_below(&self, bound: f64) -> bool {
        self.fitted.interval.high < bound - ROUNDING
    }

    /// What the base is of, in words.
    pub(super) fn quantity(&self) -> &'static str {
        match self.measure {
            Measure::Work => "work",
            Measure::CpuSeconds => "CPU time",
        }
    }
}
