//! What the two forms of a figure hold.

use padic_cf_charts::{Chart, Figure, Line, Point, Scale, Series, Text};

fn figure(series: Vec<Series>) -> Figure {
    Figure::new("Period against p", Text::new("prime p", "prime $p$"), "period".into(), series)
}

#[test]
fn a_series_with_no_point_has_no_entry_and_no_note() {
    let noted = |name: &str, points: &[Point]| {
        let mut series = Series::new(name.into(), points.iter().copied());
        series.notes = vec![format!("Of {name}.").into(), "Of all.".into()];
        series
    };
    let point = [Point::Known(3.0, 1.0)];
    let figure = figure(vec![noted("absent", &[]), noted("first", &point), noted("second", &point)]);
    assert_eq!(figure.notes(), ["Of first.", "Of all.", "Of second."].map(Text::from));
    let svg = figure.to_svg().unwrap();
    assert!(svg.contains("Of second.") && !svg.contains("absent") && !figure.to_pgfplots().contains("absent"));
}

#[test]
fn a_line_joins_only_known_neighbours() {
    let points = [Point::Known(1.0, 1.0), Point::Partial(2.0, 2.0), Point::Known(3.0, 3.0), Point::Missing(4.0)];
    let figure = figure(vec![Series::new("one".into(), points)]);
    assert!(figure.to_pgfplots().contains("(1,1.0000e0) (nan,nan) (3,3.0000e0) (nan,nan)"));
    // The only line is that of the legend.
    assert_eq!(figure.to_svg().unwrap().matches("stroke-dasharray").count(), 1);
}

#[test]
fn tex_gets_small_coordinates_for_large_neighbours() {
    let pgfplots = figure(vec![Series::new("one".into(), [Point::Known(524_287.0, 1.0)])]).to_pgfplots();
    assert!(pgfplots.contains("xmin=-0.5, xmax=0.5, xtick={0}") && pgfplots.contains("(0,1.0000e0)"), "{pgfplots}");
}

#[test]
fn labels_are_escaped_whole_and_variables_italic() {
    let label = format!("<script>{}", "x".repeat(60));
    let svg = figure(vec![Series::new(label.as_str().into(), [Point::Known(3.0, 1.0)])]).to_svg().unwrap();
    assert!(svg.contains(&label.replace('<', "&lt;").replace('>', "&gt;")));
    assert_eq!(svg.matches("<tspan font-style=\"italic\">p</tspan>").count(), 2);
}

#[test]
fn a_value_that_is_no_number_is_refused() {
    let chart = |points| Chart {
        title: "Growth".into(),
        x_label: "n".into(),
        y_label: "bits".into(),
        x_scale: Scale::Logarithmic,
        y_top: None,
        lines: vec![Line { label: "one".into(), points }],
    };
    assert!(chart(vec![(1.0, f64::INFINITY)]).to_svg().unwrap_err().contains("not a finite number"));
    assert!(chart(vec![(0.0, -1.0), (100.0, 2.0)]).to_svg().is_ok() && chart(vec![]).to_svg().is_ok());
}
