//! A figure as SVG, for a screen.

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use crate::figure::{COLOURS, CROWDED};
use crate::{Figure, Point, Scale, Series};

const SHAPES: [&[(i32, i32)]; 5] = [
    &[(-4, -2), (-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2)],
    &[(0, -5), (5, 4), (-5, 4)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    &[(0, 5), (5, -4), (-5, -4)],
];
const PLOT_SIZE: (u32, u32) = (720, 420);
const FONT: &str = "sans-serif";
const LONGEST_LABEL: usize = 40;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn colour(index: usize, series: &Series) -> RGBColor {
    let [red, green, blue] = COLOURS[index % COLOURS.len()];
    if series.is_theory { BLACK } else { RGBColor(red, green, blue) }
}

impl Figure {
    /// The SVG, or else a message that says why there is none.
    pub fn to_svg(&self) -> Result<String, String> {
        let mut svg = String::new();
        self.draw(&mut svg).map_err(|error| format!("cannot draw the figure `{}`: {error}", self.title))?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let label = |series: &Series| series.label.plain.chars().take(LONGEST_LABEL).collect::<String>();
        let longest = self.series.iter().map(|series| label(series).chars().count()).max().unwrap_or(0);
        let height = PLOT_SIZE.1.max(70 + 22 * self.series.len() as u32);
        let size = (PLOT_SIZE.0 + 50 + 9 * longest as u32, height + self.note().map_or(0, |_| 24));
        let page = SVGBackend::with_string(svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        self.note().map_or(Ok(()), |note| page.draw(&Text::new(note, (74, height as i32), (FONT, 16))))?;
        let (plot, legend) = page.split_vertically(height).0.split_horizontally(PLOT_SIZE.0);
        let (low, high) = self.x_range();
        match self.x_scale {
            Scale::Logarithmic => self.draw_plot(&plot, (low..high).log_scale())?,
            Scale::Linear | Scale::Bins => self.draw_plot(&plot, low..high)?,
        }
        for (index, series) in self.series.iter().enumerate() {
            let (y, colour) = (56 + 22 * index as i32, colour(index, series));
            let (line, style) = ([(0, y), (26, y)], colour.stroke_width(2));
            if series.is_theory {
                legend.draw(&plotters::element::DashedPathElement::new(line, 6, 4, style))?;
            } else {
                legend.draw(&PathElement::new(line, style))?;
                legend.draw(&(EmptyElement::at((13, y)) + Polygon::new(SHAPES[index % SHAPES.len()], colour)))?;
            }
            legend.draw(&Text::new(label(series), (34, y - 6), (FONT, 17)))?;
        }
        page.present()
    }

    fn draw_plot<X>(&self, area: &Area, x_range: X) -> Drawn
    where
        X: AsRangedCoord<Value = f64>,
        X::CoordDescType: ValueFormatter<f64>,
    {
        let height = |y: f64| if self.has_logarithmic_y { y.log10() } else { y };
        let (bottom, top) = self.y_range();
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, (FONT, 22))
            .margin(14)
            .x_label_area_size(48)
            .y_label_area_size(if top < 1e4 { 60 } else { 90 })
            .build_cartesian_2d(x_range, height(bottom)..height(top))?;
        let x_text = |&x: &f64| match self.x_scale {
            _ if x.fract() != 0.0 && self.x_scale != Scale::Logarithmic => String::new(),
            Scale::Bins if x >= 1.0 => tick(2f64.powf(x - 1.0)),
            _ => tick(x),
        };
        let y_text = |&y: &f64| match self.has_logarithmic_y {
            true if (y - y.round()).abs() > 1e-9 => String::new(),
            true => tick(10f64.powf(y.round())),
            false => tick(y),
        };
        (chart.configure_mesh().x_desc(&self.x_label.plain).y_desc(&self.y_label.plain))
            .x_label_formatter(&x_text)
            .y_label_formatter(&y_text)
            .label_style((FONT, 16))
            .axis_desc_style((FONT, 17))
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .draw()?;
        for (index, series) in self.series.iter().enumerate() {
            let place = |point: &Point| (point.x(), height(point.y().unwrap_or(bottom)));
            let colour = colour(index, series);
            if series.is_theory {
                let points: Vec<_> = series.points.iter().map(place).collect();
                chart.draw_series(DashedLineSeries::new(points, 6, 4, colour.stroke_width(2)))?;
                continue;
            }
            for run in series.points.split(|point| !matches!(point, Point::Known(..))).filter(|run| run.len() > 1) {
                chart.draw_series(LineSeries::new(run.iter().map(place), colour.stroke_width(2)))?;
            }
            let shrink = if series.points.len() > CROWDED { 2 } else { 1 };
            let shape: Vec<_> = SHAPES[index % SHAPES.len()].iter().map(|(x, y)| (x / shrink, y / shrink)).collect();
            for point in &series.points {
                let (at, plot) = (EmptyElement::at(place(point)), chart.plotting_area());
                match point {
                    Point::Known(..) => plot.draw(&(at + Polygon::new(&shape[..], colour)))?,
                    Point::Partial(..) => {
                        plot.draw(&(at + PathElement::new([&shape[..], &shape[..1]].concat(), colour)))?
                    }
                    Point::Missing(_) => plot.draw(&(at + Cross::new((0, -5), 4 / shrink, colour)))?,
                }
            }
        }
        Ok(())
    }
}

/// Six significant digits, which tell any two ticks apart and hide a float's last bits.
fn tick(value: f64) -> String {
    let rounded = format!("{value:.5e}").parse().unwrap_or(value) + 0.0;
    match value.abs() {
        ..1e-15 => "0".into(),
        1e-3..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
