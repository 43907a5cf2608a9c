//! What a figure shows, apart from how it is drawn.

use crate::Text;

/// Okabe and Ito's colours, which colour-blind readers can tell apart. The marks differ in shape too.
pub(crate) const COLOURS: [[u8; 3]; 7] =
    [[0, 114, 178], [230, 159, 0], [0, 158, 115], [213, 94, 0], [204, 121, 167], [86, 180, 233], [0, 0, 0]];
/// A series with more points gets smaller marks.
pub(crate) const CROWDED: usize = 60;

/// How x is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Scale {
    /// Evenly.
    #[default]
    Linear,
    /// By its logarithm.
    Logarithmic,
    /// x is the index of a bin of a histogram: 0 for zero, and then one for each power of 2.
    Bins,
}

/// One place of a series.
#[derive(Clone, Copy, Debug)]
pub enum Point {
    /// x and y. It gets a full mark, and a line to such a neighbour.
    Known(f64, f64),
    /// Its y leaves some of the data out. It gets a hollow mark and no line, so that it suggests no trend.
    Partial(f64, f64),
    /// There is no y at this x. It gets a cross on the axis.
    Missing(f64),
}

impl Point {
    pub(crate) fn x(self) -> f64 {
        let (Self::Known(x, _) | Self::Partial(x, _) | Self::Missing(x)) = self;
        x
    }

    pub(crate) fn y(self) -> Option<f64> {
        if let Self::Known(_, y) | Self::Partial(_, y) = self { Some(y) } else { None }
    }
}

/// Points that share a colour and a mark.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Series {
    /// For the legend.
    pub label: Text,
    /// From left to right.
    pub points: Vec<Point>,
    /// Whether it is a prediction and not data. It is then a dashed black line.
    pub is_theory: bool,
}

impl Series {
    /// A series of data.
    pub fn new(label: Text, points: impl IntoIterator<Item = Point>) -> Self {
        Self { label, points: points.into_iter().collect(), is_theory: false }
    }
}

/// A plot with its legend.
///
/// ```
/// use padic_cf_charts::{Figure, Point, Series};
/// let series = Series::new("alg5".into(), [Point::Known(3.0, 4.0), Point::Missing(5.0)]);
/// assert!(Figure::new("Periods", "p".into(), "period".into(), vec![series]).to_svg()?.contains("alg5"));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// Above the plot, where there is no caption.
    pub title: String,
    /// Under the x axis.
    pub x_label: Text,
    /// Beside the y axis.
    pub y_label: Text,
    /// The layout of the x axis.
    pub x_scale: Scale,
    /// The top of the y axis, if it is fixed.
    pub y_top: Option<f64>,
    /// Whether y, which must then be positive, is laid out by its logarithm.
    pub has_logarithmic_y: bool,
    /// Each gets its own colour and mark.
    pub series: Vec<Series>,
    /// What hollow marks and crosses mean here. It is shown only if there are any.
    pub key_to_gaps: String,
}

impl Figure {
    /// A figure with even axes.
    pub fn new(title: impl Into<String>, x_label: Text, y_label: Text, series: Vec<Series>) -> Self {
        Self { title: title.into(), x_label, y_label, series, ..Self::default() }
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.series.iter().flat_map(|series| series.points.iter().copied())
    }

    /// Whether there is no value to draw.
    pub fn is_empty(&self) -> bool {
        self.points().all(|point| point.y().is_none())
    }

    /// [`key_to_gaps`](Self::key_to_gaps), if some point needs it.
    pub fn note(&self) -> Option<&str> {
        self.points().any(|point| !matches!(point, Point::Known(..))).then_some(&self.key_to_gaps)
    }

    fn extremes(&self, coordinate: impl Fn(Point) -> Option<f64>) -> (f64, f64) {
        let values = || self.points().filter_map(&coordinate);
        (values().reduce(f64::min).unwrap_or(1.0), values().reduce(f64::max).unwrap_or(1.0))
    }

    /// The ends of the x axis.
    pub(crate) fn x_range(&self) -> (f64, f64) {
        let (low, high) = self.extremes(|point| Some(point.x()));
        let margin = ((high - low) / 40.0).max(high * 1e-9).max(0.5);
        if self.x_scale == Scale::Logarithmic { (low / 1.2, high * 1.2) } else { (low - margin, high + margin) }
    }

    /// The ends of the y axis. A logarithmic one has two powers of 10 at least.
    pub(crate) fn y_range(&self) -> (f64, f64) {
        let (low, high) = self.extremes(Point::y);
        if self.has_logarithmic_y {
            let least = 10f64.powf(low.log10().floor());
            return (least / 1.5, (high * 1.5).max(least * 12.0));
        }
        (0.0, self.y_top.unwrap_or(high.max(1.0)) * 1.03)
    }
}
