//! A figure whose points are all known, and whose labels are plain text.

use crate::{Figure, Point, Scale, Series};

/// Pairs (x, y).
pub type Points = Vec<(f64, f64)>;

/// One series of a [`Chart`].
pub struct Line {
    /// For the legend.
    pub label: String,
    /// In the order in which they are joined.
    pub points: Points,
}

/// The fields of a [`Figure`] that a simple plot needs.
pub struct Chart {
    /// Above the plot.
    pub title: String,
    /// Under the x axis.
    pub x_label: String,
    /// Beside the y axis.
    pub y_label: String,
    /// The layout of the x axis.
    pub x_scale: Scale,
    /// The top of the y axis, if it is fixed.
    pub y_top: Option<f64>,
    /// Each gets its own colour and mark.
    pub lines: Vec<Line>,
}

impl Chart {
    /// The SVG, or else a message that says why there is none.
    pub fn to_svg(&self) -> Result<String, String> {
        let Self { title, x_label, y_label, lines, .. } = self;
        let series =
            |Line { label, points }: &Line| Series::new(label.into(), points.iter().map(|&(x, y)| Point::Known(x, y)));
        let figure = Figure::new(title, x_label.into(), y_label.into(), lines.iter().map(series).collect());
        Figure { x_scale: self.x_scale, y_top: self.y_top, ..figure }.to_svg()
    }
}
