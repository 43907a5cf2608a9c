//! The figure of one expansion's growth.

use std::path::Path;

use num_traits::ToPrimitive;
use padic_cf_charts::{Chart, Line, Scale};
use padic_cf_core::{Expansion, Steps};

use crate::error::{Error, Result, excerpt};
use crate::files::write_whole;
use crate::mark::{check_free, marked_svg};

const MOST_POINTS: u64 = 1000;

/// Plots log₂|Qₙ| against n over the terms of an expansion, in an SVG file. Long ones are sampled at 1000 steps.
pub fn plot_growth(expansion: &Expansion, path: &Path) -> Result<()> {
    check_free(path)?;
    if expansion.number().degree() == 0 {
        return Err(Error::BadInput("a number known by its digits has no Q to plot; leave out --plot".into()));
    }
    let failed = |error: padic_cf_core::Error| Error::Failed(error.to_string());
    let mut steps = Steps::new(expansion.number(), expansion.algorithm()).map_err(failed)?;
    let stride = expansion.term_count().div_ceil(MOST_POINTS).max(1);
    let mut points = Vec::new();
    for n in (0..=expansion.term_count()).step_by(stride as usize) {
        steps.advance(n.min(stride), || false).map_err(failed)?;
        let Some((_, q)) = steps.peek() else { break };
        let dropped = q.bits().saturating_sub(64);
        points.push((n as f64, (q.magnitude() >> dropped).to_f64().unwrap_or(1.0).log2() + dropped as f64));
    }
    let number: String = excerpt(&expansion.number().to_string()).chars().take(40).collect();
    let chart = Chart {
        title: format!("Size of the state of {number} in Q_{}", expansion.number().prime()),
        x_label: "step n".into(),
        y_label: "log₂ |Qₙ|".into(),
        x_scale: Scale::Linear,
        y_top: None,
        lines: vec![Line { label: expansion.algorithm().to_string(), points }],
    };
    write_whole(path, marked_svg(&chart.to_svg().map_err(Error::Failed)?))
        .map_err(|error| Error::BadInput(format!("cannot write {}: {error}; choose another path", path.display())))
}
