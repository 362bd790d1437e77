//! The two sides of `liu-nae`, branching (BR) and local search (DLS), against the number of
//! independent pairs.

use super::source::Source;
use crate::fit::group::group_by;
use crate::fit::interval::Interval;
use crate::fit::measure::Measure;
use crate::fit::median::{Sample, median};
use crate::fit::series::Series;
use crate::report::chart::{Axis, Curve, Facets, Figure, Guide, Panel};
use crate::report::scaling::{self, Medians};
use crate::report::styles::Styles;
use crate::theory::decision;

pub(super) fn figure(data: &Source) -> Figure {
    let by_width = group_by(data.series, |series| series.formulas.k);
    let panels = by_width.iter().map(|group| panel(group, &data.styles));
    let key = "Solid: median work with 95% intervals, at the median |P| of each hub count. Dashed: \
        the paper's bound for that side, without its subexponential factor. The paper runs BR left \
        of ν and DLS right of it.";
    let caption = "Both sides of liu-nae, each forced, as the independent pairs P grow. The bounds \
        cross at ν. They assume ideal codes, in DLS and for k = 4 also in BR's remainder, so the \
        measurements need not cross there.";
    Figure::new("hub", panels, key, caption)
}

/// `group` has one series for each side and number of hubs, all at the same k and n.
fn panel(group: &[&Series], styles: &Styles) -> Panel {
    let k = group[0].formulas.k;
    let n = group[0].rows[0].n;
    let mut curves = Vec::new();
    for side in group_by(group.iter().copied(), |series| &series.method) {
        let mut medians = Medians::default();
        let mut largest_share: f64 = 0.0;
        for series in &side {
            if let Some(pairs) = median(series.rows.iter().filter_map(|row| row.detail("pairs"))) {
                let share = pairs / n as f64;
                medians.add(
                    share,
                    Sample::of_rows(&series.rows, |row| row.work()).estimate(),
                );
                largest_share = largest_share.max(share);
            }
        }
        let name = side[0].method.title();
        let style = styles.of(side[0]);
        let base = match side[0].method.option("branch") {
            Some("br") => decision::branching,
            _ => decision::local_search,
        };
        let bound = |share| base(k, share).powi(n as i32);
        let shares = Interval::new(0.0, largest_share);
        curves.extend(medians.curves(&name, style));
        curves.push(Curve::theory(
            format!("{name}, bound"),
            style,
            shares,
            bound,
        ));
    }
    let problem = group[0].formulas.problem.title(k);
    let mut panel = Panel::new(
        format!("{problem}, hub, unsatisfiable, n = {n}"),
        Axis::linear("independent pairs per variable, |P|/n"),
        scaling::axis(Measure::Work, group),
        curves
            .into_iter()
            .map(|curve| curve.of(group[0].algorithm())),
    )
    .about(Facets::shared_by(group));
    let nu = decision::liu_nae(k).nu;
    panel.guides.push(Guide {
        x: nu,
        label: format!("ν = {nu:.3}"),
    });
    panel
}
