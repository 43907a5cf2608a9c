//! A figure as a pgfplots picture with its data inside, for a paper.

use crate::figure::{COLOURS, CROWDED};
use crate::{Figure, Point, Scale, Series};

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

impl Figure {
    /// A `tikzpicture` as wide as the line, which needs the package pgfplots. The title is left to a caption.
    ///
    /// ```
    /// use padic_cf_charts::{Figure, Point, Series};
    /// let series = Series::new("alg5".into(), [Point::Known(3.0, 4.0)]);
    /// assert!(Figure::new("Periods", "p".into(), "period".into(), vec![series]).to_pgfplots().contains("(3,4.0000e0)"));
    /// ```
    pub fn to_pgfplots(&self) -> String {
        let plots: String = self.series.iter().enumerate().map(|(index, series)| self.plots(index, series)).collect();
        format!(
            "\\begin{{tikzpicture}}\n\\begin{{axis}}[\n  {}]\n{plots}\\end{{axis}}\n\\end{{tikzpicture}}\n",
            self.options().join(",\n  ")
        )
    }

    fn options(&self) -> Vec<String> {
        let ((left, right), (bottom, top)) = (self.x_range(), self.y_range());
        let longest = self.series.iter().map(|series| series.label.plain.chars().count()).max().unwrap_or(0);
        let mut options = vec![
            r"width=0.95\linewidth, height=0.58\linewidth, grid=major, grid style={black!10}, unbounded coords=jump"
                .into(),
            format!("xlabel={{{}}}, ylabel={{{}}}", self.x_label.latex, self.y_label.latex),
            format!("xmin={left}, xmax={right}, ymin={bottom}, ymax={top}"),
            r"scaled ticks=false, label style={font=\small}, tick label style={font=\small}".into(),
            r"legend style={at={(0.5,-0.22)}, anchor=north, draw=none, font=\small, column sep=3pt}".into(),
            format!("legend cell align=left, legend columns={}", (60 / (longest + 6)).clamp(1, 5)),
        ];
        let ticks = |stride: usize| (left.ceil().max(0.0) as u64..=right as u64).step_by(stride);
        let listed = |items: Vec<String>| items.join(",");
        match self.x_scale {
            // Between two powers of 10 a logarithmic axis would have no whole tick.
            Scale::Logarithmic if right > 12.0 * left => options.push("xmode=log".into()),
            Scale::Bins => {
                let stride = (right - left) as usize / 10 + 1;
                let label =
                    |bin: u64| if bin < 11 { ((1u64 << bin) / 2).to_string() } else { format!("$2^{{{}}}$", bin - 1) };
                options.push(format!("xtick={{{}}}", listed(ticks(stride).map(|bin| bin.to_string()).collect())));
                options.push(format!("xticklabels={{{}}}", listed(ticks(stride).map(label).collect())));
            }
            _ if right - left < 8.0 => options.push("xtick distance=1".into()),
            _ => {}
        }
        options.extend(self.has_logarithmic_y.then(|| "ymode=log".into()));
        options
    }

    fn plots(&self, index: usize, series: &Series) -> String {
        let ([red, green, blue], (full, hollow)) = (COLOURS[index % COLOURS.len()], MARKS[index % MARKS.len()]);
        let size = if series.points.len() > CROWDED { "0.8pt" } else { "1.6pt" };
        let colour = format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}, mark size={size}");
        let style = if series.is_theory { "black, dashed, thick".into() } else { format!("{colour}, mark={full}") };
        let known = series.points.iter().map(|point| if let Point::Known(x, y) = *point { Some((x, y)) } else { None });
        let partial = series.points.iter().filter(|point| matches!(point, Point::Partial(..)));
        let missing = series.points.iter().filter(|point| matches!(point, Point::Missing(_)));
        [
            format!("\\addlegendimage{{{style}}}\n\\addlegendentry{{{}}}\n", series.label.latex),
            plot(&style, known),
            plot(&format!("{colour}, only marks, mark={hollow}"), partial.map(|point| Some((point.x(), point.y()?)))),
            plot(
                &format!("{colour}, only marks, mark=x"),
                missing.map(|point| Some((point.x(), self.y_range().0 * 1.001))),
            ),
        ]
        .concat()
    }
}
