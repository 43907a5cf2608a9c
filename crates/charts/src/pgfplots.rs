//! A figure as a pgfplots picture with its data inside, for a paper.

use crate::axis::Axis;
use crate::figure::COLOURS;
use crate::{Figure, Point, Series, Tick, latex_width};

/// Each full mark, with its hollow form.
const MARKS: [(&str, &str); 5] =
    [("*", "o"), ("triangle*", "triangle"), ("square*", "square"), ("diamond*", "diamond"), ("pentagon*", "pentagon")];

fn plot(options: &str, points: impl Iterator<Item = Option<(f64, f64)>>) -> String {
    let coordinate = |point: Option<(f64, f64)>| point.map_or("(nan,nan)".into(), |(x, y)| format!("({x},{y:.4e})"));
    let coordinates: Vec<_> = points.map(coordinate).collect();
    if coordinates.iter().all(|coordinate| coordinate == "(nan,nan)") {
        return String::new();
    }
    let lines: String = coordinates.chunks(5).map(|line| format!("  {}\n", line.join(" "))).collect();
    format!("\\addplot[forget plot, {options}] coordinates {{\n{lines}}};\n")
}

/// `name` is x or y.
fn axis_options(name: char, axis: &Axis, origin: f64) -> String {
    let list = |form: &dyn Fn(&Tick) -> String| axis.ticks.iter().map(form).collect::<Vec<_>>().join(",");
    format!(
        "{name}mode={}, {name}min={}, {name}max={}, {name}tick={{{}}},\n  {name}ticklabels={{{}}}",
        if axis.is_logarithmic { "log" } else { "normal" },
        axis.low - origin,
        axis.high - origin,
        list(&|tick| (tick.at - origin).to_string()),
        list(&|tick| format!("{{{}}}", tick.label.latex))
    )
}

impl Figure {
    /// A `tikzpicture` as wide as the line, which needs the package pgfplots. The title and the notes are left to a caption.
    ///
    /// ```
    /// use padic_cf_charts::{Figure, Point, Series};
    /// let series = Series::new("alg5".into(), [Point::Known(3.0, 4.0)]);
    /// assert!(Figure::new("Periods", "p".into(), "period".into(), vec![series]).to_pgfplots().contains("(3,4.0000e0)"));
    /// ```
    pub fn to_pgfplots(&self) -> String {
        let (x, y) = (self.x_axis(), self.y_axis());
        // TeX computes with about five digits, so large values that lie close together are measured from the first.
        let origin = if x.low.abs() > 20.0 * (x.high - x.low) { x.low.ceil() } else { 0.0 };
        let remark = if origin == 0.0 { String::new() } else { format!("% Each x below is measured from {origin}.\n") };
        let plots: String = self.drawn().map(|(index, series)| plots(index, series, origin, y.low)).collect();
        let (left, right) = (3.0 + y.widest_label(), x.widest_label() / 2.0);
        let widest = self.drawn().map(|(_, series)| latex_width(&series.label.latex)).fold(0.0, f64::max);
        let options = [
            format!(r"scale only axis, width=\linewidth-{:.1}em, height=0.48\linewidth", left + right),
            r"grid=major, grid style={black!10}, unbounded coords=jump, scaled ticks=false".into(),
            r"font=\footnotesize, xlabel near ticks, ylabel near ticks".into(),
            format!("xlabel={{{}}}, ylabel={{{}}}", self.x_label.latex, self.y_label.latex),
            axis_options('x', &x, origin),
            axis_options('y', &y, 0.0),
            // Above the plot the legend can hide nothing. It is centred on the line, and has as many columns as that holds.
            format!(
                "legend style={{at={{(0.5,1.02)}}, xshift={:.1}em, anchor=south, draw=none}}",
                (right - left) / 2.0
            ),
            format!(
                r"legend cell align=left, legend columns/.evaluated={{int(max(1, (\linewidth-2em)/{:.1}em))}}",
                0.85 * widest + 3.0
            ),
            r"/tikz/every even column/.append style={column sep=6pt}".into(),
        ];
        format!(
            "{remark}\\begin{{tikzpicture}}\n\\begin{{axis}}[\n  {}]\n{plots}\\end{{axis}}\n\\end{{tikzpicture}}\n",
            options.join(",\n  ")
        )
    }
}

fn plots(index: usize, series: &Series, origin: f64, bottom: f64) -> String {
    let ([red, green, blue], (full, hollow)) = (COLOURS[index % COLOURS.len()], MARKS[index % MARKS.len()]);
    let size = if series.is_crowded() { "0.8pt" } else { "1.6pt" };
    let colour = format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}, mark size={size}");
    let dots = if series.is_dotted { ", densely dotted, thick, mark options={solid, thin}" } else { "" };
    let style = if series.is_theory { "black, dashed, thick".into() } else { format!("{colour}, mark={full}{dots}") };
    let place = |point: &Point| (point.x() - origin, point.y().unwrap_or(bottom * 1.001));
    let known = series.points.iter().map(|point| matches!(point, Point::Known(..)).then(|| place(point)));
    let apart = |mark: &str, is_of_kind: fn(&&Point) -> bool| {
        plot(
            &format!("{colour}, only marks, mark={mark}"),
            series.points.iter().filter(is_of_kind).map(place).map(Some),
        )
    };
    [
        format!("\\addlegendimage{{{style}}}\n\\addlegendentry{{{}}}\n", series.label.latex),
        plot(&format!("{style}, mark repeat={}", series.mark_stride()), known),
        apart(hollow, |point| matches!(point, Point::Partial(..))),
        apart("x", |point| matches!(point, Point::Missing(_))),
    ]
    .concat()
}
