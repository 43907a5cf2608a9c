//! A figure as SVG, for a screen. All lengths are in pixels.

use crate::axis::Axis;
use crate::figure::COLOURS;
use crate::{Figure, Point, Series, Text};

/// The corners of each mark, around its centre.
const SHAPES: [&[(i8, i8)]; 5] = [
    &[(-4, -2), (-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2)],
    &[(0, -5), (5, 4), (-5, 4)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    &[(0, 5), (5, -4), (-5, -4)],
];
const CROSS: &[(i8, i8)] = &[(-4, -4), (4, 4), (0, 0), (4, -4), (-4, 4)];
const PLOT_WIDTH: f64 = 620.0;
const PLOT_HEIGHT: f64 = 320.0;
const PLOT_TOP: f64 = 44.0;
const PLOT_BOTTOM: f64 = PLOT_TOP + PLOT_HEIGHT;
const FONT_SIZE: f64 = 14.0;
const LINE_HEIGHT: f64 = 21.0;

type Place = (f64, f64);

/// An estimate from above, since the font is the viewer's.
fn width(text: &str) -> f64 {
    text.chars().map(|c| if c >= '\u{2e80}' || c.is_uppercase() { 1.0 } else { 0.62 }).sum::<f64>() * FONT_SIZE
}

fn markup(text: &Text) -> String {
    text.to_markup("<tspan font-style=\"italic\">", "</tspan>")
}

fn text((x, y): Place, attributes: &str, text: &Text) -> String {
    format!("<text x=\"{x:.0}\" y=\"{y:.0}\" {attributes}>{}</text>\n", markup(text))
}

fn shape(element: &str, corners: impl IntoIterator<Item = Place>, attributes: &str) -> String {
    let corners: Vec<_> = corners.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!("<{element} points=\"{}\" {attributes}/>\n", corners.join(" "))
}

/// Breaks a note at spaces, or anywhere in a word that is too long.
fn wrapped(note: &Text, line_width: f64) -> Vec<Text> {
    let mut lines = vec![String::new()];
    for word in note.plain.split_inclusive(' ').map(|word| word.chars().collect::<Vec<_>>()) {
        for piece in word.chunks(40).map(String::from_iter) {
            match lines.last_mut() {
                Some(line) if width(line) + width(&piece) <= line_width => *line += &piece,
                _ => lines.push(piece),
            }
        }
    }
    lines.iter().filter(|line| !line.is_empty()).map(|line| Text::new(line.trim_end(), &note.latex)).collect()
}

/// How one series is drawn.
struct Pen<'a> {
    series: &'a Series,
    colour: String,
    corners: &'static [(i8, i8)],
}

impl<'a> Pen<'a> {
    fn new((index, series): (usize, &'a Series)) -> Self {
        let [red, green, blue] = if series.is_theory { [0; 3] } else { COLOURS[index % COLOURS.len()] };
        Self { series, colour: format!("#{red:02x}{green:02x}{blue:02x}"), corners: SHAPES[index % SHAPES.len()] }
    }

    fn line(&self, corners: impl IntoIterator<Item = Place>) -> String {
        let Series { is_theory, is_dotted, .. } = *self.series;
        let dashes = [(is_theory, "6 4"), (is_dotted, "2 3")].iter().find(|kind| kind.0).map_or("none", |kind| kind.1);
        let thickness = if self.series.is_crowded() { 1 } else { 2 };
        let style = format!("stroke=\"{}\" stroke-width=\"{thickness}\" stroke-dasharray=\"{dashes}\"", self.colour);
        shape("polyline", corners, &format!("fill=\"none\" {style}"))
    }

    fn mark(&self, point: &Point, (x, y): Place, size: f64) -> String {
        let around = |corners: &'static [(i8, i8)]| {
            corners.iter().map(move |&(right, down)| (x + size * f64::from(right), y + size * f64::from(down)))
        };
        let outline = format!("fill=\"none\" stroke=\"{}\"", self.colour);
        match point {
            _ if self.series.is_theory => String::new(),
            Point::Known(..) => shape("polygon", around(self.corners), &format!("fill=\"{}\"", self.colour)),
            Point::Partial(..) => shape("polygon", around(self.corners), &outline),
            Point::Missing(_) => shape("polyline", around(CROSS), &outline),
        }
    }

    fn plot(&self, place: impl Fn(&Point) -> Place) -> String {
        let (points, size) = (&self.series.points, if self.series.is_crowded() { 0.5 } else { 1.0 });
        let runs = points.split(|point| !matches!(point, Point::Known(..))).filter(|run| run.len() > 1);
        let marks = points.iter().step_by(self.series.mark_stride()).map(|point| self.mark(point, place(point), size));
        runs.map(|run| self.line(run.iter().map(&place))).chain(marks).collect()
    }

    fn legend_entry(&self, (x, y): Place) -> String {
        let mark = self.mark(&Point::Known(x, y), (x + 13.0, y), 1.0);
        self.line([(x, y), (x + 26.0, y)]) + &mark + &text((x + 34.0, y + 5.0), "", &self.series.label)
    }
}

/// The box of the plot, with its axes.
struct Frame {
    x: Axis,
    y: Axis,
    left: f64,
}

impl Frame {
    fn new(x: Axis, y: Axis) -> Self {
        let left = 44.0 + y.ticks.iter().map(|tick| width(&tick.label.plain)).fold(0.0, f64::max);
        Self { x, y, left }
    }

    fn place(&self, x: f64, y: f64) -> Place {
        (self.left + self.x.fraction(x) * PLOT_WIDTH, PLOT_BOTTOM - self.y.fraction(y) * PLOT_HEIGHT)
    }

    fn draw(&self, x_label: &Text, y_label: &Text) -> String {
        let (left, right, mut svg) = (self.left, self.left + PLOT_WIDTH, String::new());
        let (grid, centred) = ("stroke=\"#e5e5e5\"", "text-anchor=\"middle\"");
        for tick in &self.x.ticks {
            let (x, _) = self.place(tick.at, self.y.low);
            svg += &shape("polyline", [(x, PLOT_TOP), (x, PLOT_BOTTOM)], grid);
            svg += &text((x, PLOT_BOTTOM + LINE_HEIGHT), centred, &tick.label);
        }
        for tick in &self.y.ticks {
            let (_, y) = self.place(self.x.low, tick.at);
            svg += &shape("polyline", [(left, y), (right, y)], grid);
            svg += &text((left - 8.0, y + 5.0), "text-anchor=\"end\"", &tick.label);
        }
        let corners = [(left, PLOT_TOP), (left, PLOT_BOTTOM), (right, PLOT_BOTTOM)];
        svg += &shape("polyline", corners, "fill=\"none\" stroke=\"black\"");
        svg += &text((left + PLOT_WIDTH / 2.0, PLOT_BOTTOM + 2.2 * LINE_HEIGHT), centred, x_label);
        svg + &text((-PLOT_TOP - PLOT_HEIGHT / 2.0, 22.0), &format!("{centred} transform=\"rotate(-90)\""), y_label)
    }
}

impl Figure {
    /// The SVG, or else a message that says why there is none.
    pub fn to_svg(&self) -> Result<String, String> {
        let frame = Frame::new(self.x_axis(), self.y_axis());
        let place = |point: &Point| frame.place(point.x(), point.y().unwrap_or(frame.y.low));
        let places = self.series.iter().flat_map(|series| &series.points).map(place);
        if places.flat_map(<[f64; 2]>::from).any(|coordinate| !coordinate.is_finite()) {
            return Err(format!("cannot draw the figure `{}`: one of its values is not a finite number", self.title));
        }
        let pens: Vec<_> = self.drawn().map(Pen::new).collect();
        let legend_left = frame.left + PLOT_WIDTH + 20.0;
        let page_width =
            legend_left + pens.iter().map(|pen| 44.0 + width(&pen.series.label.plain)).fold(20.0, f64::max);
        // A text with no LaTeX of its own can name p, and the variables of the x axis.
        let variables = format!("$p$ {}", self.x_label.latex);
        let title = Text::new(&self.title, &variables);
        let mut body = text((frame.left + PLOT_WIDTH / 2.0, 28.0), "text-anchor=\"middle\" font-size=\"18\"", &title);
        body += &frame.draw(&self.x_label, &self.y_label);
        let mut bottom = PLOT_TOP;
        for pen in &pens {
            body += &(pen.plot(place) + &pen.legend_entry((legend_left, bottom + 10.0)));
            bottom += LINE_HEIGHT;
        }
        bottom = bottom.max(PLOT_BOTTOM + 2.6 * LINE_HEIGHT);
        let with_variables = |note: Text| if note.latex.is_empty() { Text::new(note.plain, &variables) } else { note };
        for line in self.notes().into_iter().flat_map(|note| wrapped(&with_variables(note), page_width - frame.left)) {
            bottom += LINE_HEIGHT;
            body += &text((frame.left, bottom), "font-size=\"13\"", &line);
        }
        let (height, unmarked) = (bottom + 12.0, |text: &str| markup(&Text::new(text, "")));
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{page_width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {page_width:.0} {height:.0}\" font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\">\n\
             <title>{}</title>\n<desc>{} against {}</desc>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
            unmarked(&self.title),
            unmarked(&self.y_label.plain),
            unmarked(&self.x_label.plain)
        ))
    }
}
