//! Which figures there are, and that their points are the results.

use super::Reported;

/// The points with a full mark, for each series of a figure in pgfplots.
fn points(latex: &str) -> Vec<Vec<(f64, f64)>> {
    let pair = |text: &str| {
        let (x, y) = text.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
        x.parse().ok().zip(y.parse().ok()).filter(|(x, _): &(f64, f64)| !x.is_nan())
    };
    let series = latex.split(r"\addlegendentry").skip(1);
    series
        .map(|series| series.split("only marks").next().unwrap().split_whitespace().filter_map(pair).collect())
        .collect()
}

/// The rows of counts.csv.
fn counts(results: &Reported) -> Vec<Vec<f64>> {
    let row = |row: &str| row.split(',').map(|cell| cell.parse().unwrap()).collect();
    results.read("counts.csv").lines().skip(1).map(row).collect()
}

#[track_caller]
fn assert_close(drawn: &[(f64, f64)], expected: impl IntoIterator<Item = (f64, f64)>) {
    let expected: Vec<_> = expected.into_iter().collect();
    let is_close = |(a, b): (&(f64, f64), &(f64, f64))| a.0 == b.0 && (a.1 - b.1).abs() <= 1e-4 * b.1;
    assert!(drawn.len() == expected.len() && drawn.iter().zip(&expected).all(is_close), "{drawn:?} for {expected:?}");
}

const FEW_ROOTS: &str = "radicands = { from = 1, to = 12 }\nmax_steps = 10\nwrite_jobs = false";

#[test]
fn each_of_a_thousand_primes_is_drawn_itself() {
    let results = Reported::new(&format!("primes = {{ from = 3, to = 9000 }}\nalgorithms = 'murru'\n{FEW_ROOTS}"));
    let (latex, rows) = (results.latex("by-prime"), counts(&results));
    assert_eq!(points(&latex)[0][1], (5.0, 100.0));
    assert_close(
        &points(&latex)[0],
        rows.iter().filter(|row| row[2] > 0.0).map(|row| (row[0], 100.0 * row[1] / row[2])),
    );
    assert!(!latex.contains("pool") && !results.read("report/by-prime.svg").contains("pool"));
}

#[test]
fn pooling_is_said_and_spares_the_small_primes() {
    let results =
        Reported::new(&format!("primes = {{ from = 3, to = 90000 }}\nalgorithms = ['murru', 'alg5']\n{FEW_ROOTS}"));
    let caption = results.argument("by-prime", "caption");
    let first: f64 =
        caption.split("primes are pooled from $p = ").nth(1).unwrap().split('$').next().unwrap().parse().unwrap();
    let (drawn, rows) = (points(&results.latex("by-prime")).remove(0), counts(&results));
    let own: Vec<_> =
        rows.iter().filter(|row| row[0] < first && row[3] > 0.0).map(|row| (row[0], 100.0 * row[1] / row[3])).collect();
    assert!(own.len() > 50 && drawn.len() <= 2001);
    assert_close(&drawn[..own.len()], own);
    assert!(results.read("report/by-prime.svg").contains("primes are pooled"));

    let family = |to| {
        format!(
            "primes = 7\nfamily = 'sqrt(k^2+p)'\nvariables = {{ k = {{ from = 1, to = {to} }} }}\nalgorithms = 'alg5'"
        )
    };
    results.run(&family(300));
    assert!(!results.latex("period-by-k").contains("pool"));
    results.run(&family(4000));
    assert!(results.argument("period-by-k", "caption").contains("each point pools up to 40 consecutive values of $k$"));
}

#[test]
fn divergent_periods_are_marked_wherever_they_are_shown() {
    let experiment = |keys| {
        format!(
            "primes = [5, 7]\nradicands = {{ from = 1, to = 30 }}\nalgorithms = ['alg5', {{ rule = 'tbar'{keys} }}]"
        )
    };
    let is_marked = |results: &Reported, stem: &str| {
        let (latex, svg) = (results.latex(stem), std::fs::read_to_string(results.path(&format!("report/{stem}.svg"))));
        let marks =
            [latex.contains(r"\texttt{tbar}$^\dagger$"), latex.contains("do not converge, yet they are included")];
        assert!(marks[0] == marks[1] && svg.ok().is_none_or(|svg| svg.contains("rule tbar†") == marks[0]), "{stem}");
        assert!(!latex.contains(r"Algorithm 5$^\dagger$"));
        marks[0]
    };
    let (of_counts, of_periods) =
        (["by-prime", "table-counts"], ["by-cap", "periods", "preperiods", "period-by-p", "table-periods"]);
    let results = Reported::new(&experiment(""));
    assert!(of_counts.iter().chain(&of_periods).all(|stem| is_marked(&results, stem)));
    results.run(&experiment(", exclude_divergent = true"));
    assert!(of_periods.iter().all(|stem| is_marked(&results, stem)));
    for stem in of_counts {
        assert!(!is_marked(&results, stem) && results.latex(stem).contains("leaves out periods that do not converge"));
    }
}

#[test]
fn only_the_marks_that_are_drawn_are_explained() {
    let marks = |keys: &str| {
        let results = Reported::new(&format!("family = 'sqrt(k)'\nvariables = {{ k = [11, 19] }}\n{keys}"));
        let (latex, svg) = (results.latex("period-by-k"), results.read("report/period-by-k.svg"));
        let drawn = ["only marks, mark=o", "only marks, mark=x"].map(|mark| latex.contains(mark));
        for text in [latex, svg] {
            assert_eq!(["Hollow mark", "Cross"].map(|key| text.contains(key)), drawn);
        }
        drawn
    };
    assert_eq!(marks("primes = 5\nalgorithms = 'alg5'"), [false, false]);
    assert_eq!(marks("primes = 5\nalgorithms = 'browkin2'"), [false, true]);
    assert!(marks("primes = { from = 3, to = 97 }\nalgorithms = 'browkin2'")[0]);
}

#[test]
fn large_primes_are_told_apart() {
    let results = Reported::new(
        "primes = { from = 1e9, to = '10^9+1000' }\nradicands = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]\nalgorithms = 'lagrange'",
    );
    let latex = results.latex("by-prime");
    assert!(latex.contains("xlabel={prime $p$ $-$ $10^{9}$}"), "{latex}");
    assert_close(&points(&latex)[0], counts(&results).iter().map(|row| (row[0] - 1e9, 100.0 * row[1] / row[2])));
    // One for each of the 49 primes, and one in the legend.
    assert_eq!(results.read("report/by-prime.svg").matches("<polygon").count(), 50);
}

#[test]
fn names_that_differ_only_in_case_get_files_of_their_own() {
    let family = "family = '(P+sqrt(D))/Q'\nvariables = { P = [0, 1], D = [11, 29], Q = [1, 2] }\nalgorithms = 'alg5'";
    let trends = |results: &Reported| {
        let names = results.names().into_iter();
        names
            .filter_map(|name| Some(name.strip_prefix("period-by-")?.strip_suffix(".svg")?.to_owned()))
            .collect::<Vec<_>>()
    };
    let results = Reported::new(&format!("primes = 5\n{family}"));
    assert_eq!(trends(&results), ["D", "P", "Q"]);
    results.run(&format!("primes = [5, 7]\n{family}"));
    assert_eq!(trends(&results), ["D", "P-2", "Q", "p"]);
    assert!(
        results.latex("period-by-P-2").contains("xlabel={$P$}")
            && results.latex("period-by-p").contains("xlabel={$p$}")
    );
}

#[test]
fn numbers_that_can_have_no_period_get_no_table_and_no_figure_of_periods() {
    let experiment =
        |numbers| format!("primes = 5\n{numbers}\nalgorithms = 'browkin1'\nmax_steps = 20\nmeasures = 'valuations'");
    for numbers in ["family = 'random(k)'\nvariables = { k = [1, 2] }", "numbers = ['log(6)', 'root(x^3-2)']"] {
        let results = Reported::new(&experiment(numbers));
        let names = "article.tex index.html records.csv table.md table.tex valuations-p5.svg valuations-p5.tex";
        assert_eq!(results.names().join(" "), names);
        assert!(results.report().unwrap().table.starts_with("No table of periods"));
        assert!(!results.read("report/index.html").contains("<table") && !results.latex("table").contains("tabular"));
    }
    // That a quadratic showed no period is a result.
    let results = Reported::new(&experiment("numbers = ['log(6)', 'sqrt(19)']"));
    assert!(
        results.report().unwrap().table.ends_with("| 5 | 0 | 2 |\n") && results.path("report/by-prime.svg").exists()
    );
}

#[test]
fn the_share_and_the_mean_period_are_drawn_against_a_parameter() {
    let experiment = |primes| {
        format!(
            "primes = {primes}\nradicands = {{ from = 1, to = 40 }}\nmax_steps = 300\nalgorithms = ['murru', {{ name = 'bound', \
             rule = 'if(v >= 0 and abs(m) <= c, sbar, tbar)', parameters = {{ c = ['1/2', 2, 20] }} }}]"
        )
    };
    let results = Reported::new(&experiment("[29, 97]"));
    let values = [0.5, 2.0, 20.0];
    for (drawn, row) in points(&results.latex("share-by-c")).iter().zip(counts(&results)) {
        assert_close(drawn, values.into_iter().zip(row[2..5].iter().map(|count| 100.0 * count / row[5])));
    }
    let jobs = results.read("jobs.csv");
    let rows = jobs.lines().filter(|row| row.starts_with("97,") && row.contains("bound(c=1/2)"));
    let periods: Vec<f64> = rows.map(|row| row.rsplit(',').next().unwrap().parse().unwrap()).collect();
    assert_close(
        &points(&results.latex("period-by-c"))[1][..1],
        [(0.5, periods.iter().sum::<f64>() / periods.len() as f64)],
    );
    assert!(results.latex("share-by-c").contains(r"\addlegendentry{$p = 97$}"));
    assert!(
        results.latex("table-counts").contains(r"bound\\$c = 1/2$")
            && results.latex("by-prime").contains("bound ($c = 1/2$)")
    );

    results.run(&experiment("{ from = 3, to = 60 }"));
    let sum = |cell: usize| counts(&results).iter().map(|row| row[cell]).sum::<f64>();
    assert_close(
        &points(&results.latex("share-by-c")).concat(),
        values.into_iter().zip((2..5).map(|cell| 100.0 * sum(cell) / sum(5))),
    );
    assert!(results.argument("share-by-c", "caption").contains("each point pools the primes"));
}

#[test]
fn a_line_for_one_prime_is_not_blamed_for_anothers_divergent_periods() {
    let rule = "algorithms = [{ name = 'bound', rule = 'if(v >= 0 and abs(m) <= c, sbar, tbar)', parameters = { c = ['1/3', 1] } }]";
    let latex = |primes| {
        Reported::new(&format!("primes = {primes}\nradicands = {{ from = 1, to = 60 }}\n{rule}")).latex("share-by-c")
    };
    let (several, one) = (latex("[5, 7]"), latex("7"));
    assert!(several.contains(r"xlabel={parameter $c$$^\dagger$}") && several.contains("at one prime or more"));
    assert!(!several.contains("dotted") && one.contains(r"\addlegendentry{bound$^\dagger$}"));
}

#[test]
fn an_algorithm_with_no_period_gets_crosses_on_the_axis_of_the_primes() {
    let results =
        Reported::new("primes = [5, 1000003]\nradicands = [19, 29, 31, 39]\nalgorithms = ['lagrange', 'ruban']");
    let latex = results.latex("period-by-p");
    assert!(latex.split(r"\addlegendentry{Ruban}").nth(1).unwrap().contains("mark=x") && latex.contains("xmode=log"));
}

#[test]
fn the_share_by_steps_ends_on_the_count() {
    let results =
        Reported::new("primes = [5, 7]\nradicands = { from = 1, to = 99 }\nalgorithms = 'alg5'\nmax_steps = 12");
    let sum = |cell: usize| counts(&results).iter().map(|row| row[cell]).sum::<f64>();
    assert_close(&points(&results.latex("by-cap"))[0][10..], [(12.0, 100.0 * sum(1) / sum(2))]);
    assert!(!results.latex("by-cap").contains("A line ends"));
    results.0.run("e", &["max_steps=[{ primes_to = 5, steps = 4 }, { steps = 12 }]"]);
    results.report().unwrap();
    assert!(points(&results.latex("by-cap"))[0].len() == 4 && results.latex("by-cap").contains("A line ends"));
}

#[test]
fn lines_that_hide_each_other_are_named() {
    let results =
        Reported::new("primes = [5, 7]\nradicands = { from = 1, to = 60 }\nalgorithms = ['alg5', 'murru', 'lagrange']");
    for figure in ["report/by-prime.svg", "report/by-prime.tex"] {
        assert!(results.read(figure).contains("These coincide: Algorithm 5; lagrange."));
    }
    assert!(!results.latex("periods").contains("coincide"));
}
