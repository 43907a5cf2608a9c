//! What a figure shows, apart from how it is drawn.

use crate::axis::{Axis, Direction};
use crate::{Text, Tick};

/// Okabe and Ito's colours, which colour-blind readers can tell apart. The marks differ in shape too.
pub(crate) const COLOURS: [[u8; 3]; 7] =
    [[0, 114, 178], [230, 159, 0], [0, 158, 115], [213, 94, 0], [204, 121, 167], [86, 180, 233], [0, 0, 0]];
/// A series with more points gets smaller marks.
const CROWDED: usize = 60;
/// The most marks on a line. TeX's memory holds many more corners than marks.
const MOST_MARKS: usize = 200;

/// How x is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Scale {
    /// Evenly.
    #[default]
    Linear,
    /// By its logarithm, unless it spans too little for that.
    Logarithmic,
    /// x is the index of a bin of a histogram: 0 for zero, and then one for each power of 2.
    Bins,
}

/// One place of a series.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    /// Whether its line is dotted, to warn of something that one of its notes explains.
    pub is_dotted: bool,
    /// What its reader must be told. They are shown only if it has a point.
    pub notes: Vec<Text>,
}

impl Series {
    /// A series of data.
    pub fn new(label: Text, points: impl IntoIterator<Item = Point>) -> Self {
        Self { label, points: points.into_iter().collect(), ..Self::default() }
    }

    pub(crate) fn is_crowded(&self) -> bool {
        self.points.len() > CROWDED
    }

    /// One point in so many gets a full mark. An unbroken line shows the others by its corners.
    pub(crate) fn mark_stride(&self) -> usize {
        let is_unbroken = self.points.iter().all(|point| matches!(point, Point::Known(..)));
        if is_unbroken { self.points.len().div_ceil(MOST_MARKS).max(1) } else { 1 }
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
    /// Each gets its own colour and mark. One with no point is left out of the legend.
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

    /// The notes of the series that are drawn, each once, and then the [`note`](Self::note).
    pub fn notes(&self) -> Vec<Text> {
        let (mut notes, key) = (Vec::new(), self.note().filter(|key| !key.is_empty()).map(Text::from));
        for note in self.drawn().flat_map(|(_, series)| &series.notes).chain(&key) {
            if !notes.contains(note) {
                notes.push(note.clone());
            }
        }
        notes
    }

    /// The ticks of the x axis, from left to right. Their labels have room in one column of two.
    pub fn x_ticks(&self) -> Vec<Tick> {
        self.x_axis().ticks
    }

    /// The ticks of the y axis, from the bottom up.
    pub fn y_ticks(&self) -> Vec<Tick> {
        self.y_axis().ticks
    }

    /// The series that have points, each with the index of its colour and mark.
    pub(crate) fn drawn(&self) -> impl Iterator<Item = (usize, &Series)> {
        self.series.iter().enumerate().filter(|(_, series)| !series.points.is_empty())
    }

    fn extremes(&self, coordinate: impl Fn(Point) -> Option<f64>) -> (f64, f64) {
        let values = || self.points().filter_map(&coordinate).filter(|value| value.is_finite());
        (values().reduce(f64::min).unwrap_or(1.0), values().reduce(f64::max).unwrap_or(1.0))
    }

    pub(crate) fn x_axis(&self) -> Axis {
        let (low, high) = self.extremes(|point| Some(point.x()));
        let has_only_integers = self.points().all(|point| point.x().fract() == 0.0);
        let least_margin = if has_only_integers || low == high { 0.5 } else { 0.0 };
        let margin = ((high - low) / 40.0).max(high.abs() * 1e-12).max(least_margin);
        match self.x_scale {
            Scale::Logarithmic if low > 0.0 && high > 8.0 * low => {
                Axis::logarithmic(low / 1.2, high * 1.2, Direction::Across)
            }
            Scale::Bins => Axis::bins(low - margin, high + margin),
            _ => Axis::linear(low - margin, high + margin, Direction::Across, has_only_integers),
        }
    }

    /// A logarithmic one has two powers of 10 at least.
    pub(crate) fn y_axis(&self) -> Axis {
        let (low, high) = self.extremes(Point::y);
        if self.has_logarithmic_y && low > 0.0 {
            let least = 10f64.powf(low.log10().floor());
            return Axis::logarithmic(least / 1.5, (high * 1.5).max(least * 12.0), Direction::Up);
        }
        let top = self.y_top.filter(|top| top.is_finite() && *top > 0.0).unwrap_or(high.max(1.0));
        Axis::linear(low.min(0.0), top * 1.03, Direction::Up, false)
    }
}
