//! Line charts as SVG. Floats serve only to place the marks.
//!
//! It is a crate of its own so that the generic code of `plotters` is compiled without optimisation.

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

/// Okabe and Ito's colours, which colour-blind readers can tell apart. The marks differ in shape too.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const SHAPES: [&[(i32, i32)]; 5] = [
    &[(-4, -2), (-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2)],
    &[(0, -5), (5, 4), (-5, 4)],
    &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    &[(0, 5), (5, -4), (-5, -4)],
];
const PLOT_SIZE: (u32, u32) = (720, 420);
const FONT: &str = "sans-serif";
const MOST_MARKS: usize = 40;
const LONGEST_LABEL: usize = 40;

/// Pairs (x, y).
pub type Points = Vec<(f64, f64)>;

/// One series.
pub struct Line {
    /// For the legend.
    pub label: String,
    /// In the order in which they are joined.
    pub points: Points,
}

/// How x is laid out.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    /// Evenly.
    Linear,
    /// By its logarithm.
    Logarithmic,
    /// x is the index of a bin of a histogram: 0 for zero, and then one for each power of 2.
    Bins,
}

/// A plot with its legend.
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

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Chart {
    /// The SVG, or else a message that says why there is none.
    pub fn to_svg(&self) -> Result<String, String> {
        let mut svg = String::new();
        self.draw(&mut svg).map_err(|error| format!("cannot draw the figure `{}`: {error}", self.title))?;
        Ok(svg)
    }

    fn range(&self, coordinate: fn(&(f64, f64)) -> f64) -> (f64, f64) {
        let values = || self.lines.iter().flat_map(|line| &line.points).map(coordinate);
        (values().reduce(f64::min).unwrap_or(1.0), values().reduce(f64::max).unwrap_or(1.0))
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let longest = self.lines.iter().map(|line| line.label.chars().count().min(LONGEST_LABEL)).max().unwrap_or(0);
        let size = (PLOT_SIZE.0 + 50 + 9 * longest as u32, PLOT_SIZE.1.max(70 + 22 * self.lines.len() as u32));
        let page = SVGBackend::with_string(svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let (plot, legend) = page.split_horizontally(PLOT_SIZE.0);
        let (low, high) = self.range(|point| point.0);
        let margin = ((high - low) / 40.0).max(high * 1e-9).max(0.5);
        match self.x_scale {
            Scale::Logarithmic => self.draw_plot(&plot, (low / 1.2..high * 1.2).log_scale())?,
            Scale::Linear | Scale::Bins => self.draw_plot(&plot, low - margin..high + margin)?,
        }
        for (index, line) in self.lines.iter().enumerate() {
            let (y, colour) = (56 + 22 * index as i32, COLOURS[index % COLOURS.len()]);
            legend.draw(&PathElement::new([(0, y), (26, y)], colour.stroke_width(2)))?;
            legend.draw(&(EmptyElement::at((13, y)) + Polygon::new(SHAPES[index % SHAPES.len()], colour)))?;
            legend.draw(&Text::new(
                line.label.chars().take(LONGEST_LABEL).collect::<String>(),
                (34, y - 6),
                (FONT, 17),
            ))?;
        }
        page.present()
    }

    fn draw_plot<X>(&self, area: &Area, x_range: X) -> Drawn
    where
        X: AsRangedCoord<Value = f64>,
        X::CoordDescType: ValueFormatter<f64>,
    {
        let top = self.y_top.unwrap_or(self.range(|point| point.1).1.max(1.0));
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, (FONT, 22))
            .margin(14)
            .x_label_area_size(48)
            .y_label_area_size(if top < 1e4 { 60 } else { 90 })
            .build_cartesian_2d(x_range, 0.0..top * 1.03)?;
        let x_text = |&x: &f64| match self.x_scale {
            _ if x.fract() != 0.0 && self.x_scale != Scale::Logarithmic => String::new(),
            Scale::Bins if x >= 1.0 => tick(2f64.powf(x - 1.0)),
            _ => tick(x),
        };
        (chart.configure_mesh().x_desc(&self.x_label).y_desc(&self.y_label))
            .x_label_formatter(&x_text)
            .y_label_formatter(&|&y| tick(y))
            .label_style((FONT, 16))
            .axis_desc_style((FONT, 17))
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .draw()?;
        for (index, Line { points, .. }) in self.lines.iter().enumerate() {
            let (colour, shape) = (COLOURS[index % COLOURS.len()], SHAPES[index % SHAPES.len()]);
            chart.draw_series(LineSeries::new(points.iter().copied(), colour.stroke_width(2)))?;
            let marked = points.iter().step_by(points.len().div_ceil(MOST_MARKS).max(1));
            chart.draw_series(marked.map(|&point| EmptyElement::at(point) + Polygon::new(shape, colour)))?;
        }
        Ok(())
    }
}

fn tick(value: f64) -> String {
    if value >= 1e7 { format!("{value:.1e}") } else { ((value * 100.0).round() / 100.0 + 0.0).to_string() }
}
