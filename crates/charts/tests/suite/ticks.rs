//! Each label is the value at its tick, whatever the range.

use padic_cf_charts::{Figure, Point, Scale, Series, Tick};

fn figure(x_scale: Scale, points: [(f64, f64); 2]) -> Figure {
    let series = Series::new("one".into(), points.map(|(x, y)| Point::Known(x, y)));
    let mut figure = Figure::new("", "x".into(), "y".into(), vec![series]);
    (figure.x_scale, figure.has_logarithmic_y) = (x_scale, x_scale == Scale::Logarithmic);
    figure
}

fn labels(ticks: &[Tick]) -> Vec<&str> {
    ticks.iter().map(|tick| tick.label.plain.as_str()).collect()
}

#[track_caller]
fn assert_true_and_distinct(ticks: &[Tick], least: usize) {
    assert!((least..=12).contains(&ticks.len()) && ticks.is_sorted_by(|a, b| a.at < b.at), "{ticks:?}");
    for Tick { at, label, .. } in ticks {
        let latex = label.latex.replace(r"{\cdot}10^", "e").replace("10^", "1e").replace(['$', '{', '}'], "");
        assert_eq!(latex.parse(), Ok(*at), "{ticks:?}");
    }
    assert!(labels(ticks).windows(2).all(|pair| pair[0] != pair[1]), "{ticks:?}");
}

#[test]
fn labels_are_exact_and_differ_over_many_ranges() {
    let starts = [-1e6, -40.0, 0.0, 0.001, 0.5, 3.0, 997.0, 100_003.0, 524_287.0, 1e9 + 7.0, 4.6e13];
    let spans = (-2..19).flat_map(|exponent| [1.0, 1.7, 2.97, 4.4, 8.1].map(|digits| digits * 10f64.powi(exponent)));
    for (low, span) in spans.flat_map(|span| starts.map(|low| (low, span))).filter(|(low, span)| *span > low * 1e-11) {
        for scale in [Scale::Linear, Scale::Logarithmic] {
            let figure = figure(scale, [(low, low), (low + span, low + span)]);
            assert_true_and_distinct(&figure.x_ticks(), 2);
            assert_true_and_distinct(&figure.y_ticks(), 2);
        }
    }
}

#[test]
fn integers_get_whole_labels_in_full() {
    let ticks = |low, high| figure(Scale::Linear, [(low, 1.0), (high, 1.0)]).x_ticks();
    assert_eq!(labels(&ticks(100_003.0, 100_297.0)), ["100000", "100100", "100200", "100300"]);
    assert_eq!(labels(&ticks(524_287.0, 524_287.0)), ["524287"]);
    assert_eq!(labels(&ticks(5.0, 7.0)), ["5", "6", "7"]);
    assert_eq!(labels(&ticks(0.0, 2e9)), ["0", "10⁹", "2·10⁹"]);
}

#[test]
fn a_bin_is_labelled_by_its_least_member() {
    assert_eq!(labels(&figure(Scale::Bins, [(0.0, 1.0), (4.0, 1.0)]).x_ticks()), ["0", "1", "2", "4", "8"]);
    assert_eq!(labels(&figure(Scale::Bins, [(11.0, 1.0), (12.0, 1.0)]).x_ticks()), ["1024", "2¹¹"]);
}

#[test]
fn both_forms_show_the_same_ticks() {
    let figure = figure(Scale::Linear, [(100_003.0, 5.0), (100_297.0, 9000.0)]);
    let (svg, pgfplots) = (figure.to_svg().unwrap(), figure.to_pgfplots());
    for Tick { label, .. } in [figure.x_ticks(), figure.y_ticks()].concat() {
        assert!(svg.contains(&format!(">{}<", label.plain)) && pgfplots.contains(&label.latex), "{label:?}");
    }
}
