//! The words of the tables and figures.

use super::Reported;

const ROOTS: &str = "primes = { from = 3, to = 50 }\nradicands = { from = 1, to = 20 }\nmax_steps = 77\n";

#[test]
fn a_caption_gives_the_numbers_and_each_cap_once() {
    let results = Reported::new(&format!(
        "{ROOTS}algorithms = ['murru', 'browkin2', {{ name = 'alg5', max_steps = [{{ primes_to = 31, steps = 500 }}, {{ steps = 77 }}] }}]"
    ));
    assert_eq!(
        results.argument("by-prime", "caption"),
        "The share of the irrational $\\sqrt{D} \\in \\mathbf{Q}_p$ with $1 \\le D \\le 20$ whose expansion was found to be \
         periodic, for 14 primes $p$ from 3 to 47. Each expansion was followed for at most $77$ steps ($500$ under \
         Algorithm 5 for $p \\le 31$)."
    );
    assert!(
        results.latex("table-counts").contains(r"$p$ & Murru\textendash{}Romeo & Browkin II & Algorithm 5 & total")
    );
    assert!(results.read("report/index.html").contains("√<i>D</i> ∈ Qₚ with 1 ≤ <i>D</i> ≤ 20"));
}

#[test]
fn a_caption_gives_the_caps_of_what_it_shows_and_says_whose_they_are() {
    let scan = |name: &str, values: &str, cap: u64| {
        let rule = format!("if(v >= 0 and abs(m) <= {}, sbar, tbar)", &values[..1]);
        format!("{{ name = '{name}', rule = '{rule}', parameters = {{ {values} }}, max_steps = {cap} }}")
    };
    let (wide, strict) = (scan("wide", "a = [1, 2, 3, 4, 5, 6]", 77), scan("strict", "c = [1, 2, 3, 4, 5]", 20));
    let results = Reported::new(&format!("{ROOTS}algorithms = [{wide}, {strict}]"));
    let ends_with = |stem: &str, end: &str| {
        let caption = results.argument(stem, "caption");
        assert!(caption.ends_with(end), "{caption}");
    };
    ends_with("table-counts", "at most $77$ steps ($20$ under strict).");
    ends_with("share-by-a", "at most $77$ steps.");
    ends_with("period-by-c", "at most $20$ steps.");

    results.run(&format!("{ROOTS}algorithms = [{wide}, {}]", scan("wide", "a = [7]", 20)));
    ends_with("table-counts", "($20$ under wide ($a = 7$)).");

    let many = (2..8).map(|r| format!("{{ name = 'rstep:{r}', max_steps = {r}0 }}")).collect::<Vec<_>>();
    results.run(&format!("{ROOTS}algorithms = [{}]", many.join(", ")));
    ends_with("by-prime", "varies from $20$ to $70$, and is not the same for each algorithm.");

    let steps = [3, 5, 7, 11, 13].map(|p| format!("{{ primes_to = {p}, steps = {p} }}")).join(", ");
    results.run(&format!("{ROOTS}algorithms = [{{ name = 'alg5', max_steps = [{steps}, {{ steps = 77 }}] }}]"));
    ends_with("by-prime", "varies from $3$ to $77$ with the prime.");
}

#[test]
fn the_axis_of_a_continued_figure_has_a_dagger_only_with_its_note() {
    let scan = |index: usize| {
        let rule = format!("if(v >= 0 and abs(m) <= c + 0*{index}, sbar, tbar)");
        format!(
            "{{ name = 'r{index}', rule = '{rule}', parameters = {{ c = [-1, 1] }}, exclude_divergent = {} }}",
            index > 0
        )
    };
    let scans = (0..7).map(scan).collect::<Vec<_>>().join(", ");
    let results = Reported::new(&format!("primes = [5, 7]\nradicands = [11, 29]\nalgorithms = [{scans}]"));
    let latex = results.latex("share-by-c");
    let floats = latex.split(r"\begin{figure}").skip(1);
    let marks: Vec<_> =
        floats.map(|float| [r"$c$$^\dagger$", "yet they are included"].map(|mark| float.contains(mark))).collect();
    assert_eq!(marks[..2], [[true; 2], [false; 2]], "{latex}");
}

#[test]
fn every_caption_is_one_or_two_sentences_in_a_readers_words() {
    for (numbers, phrase) in [
        (
            "radicands = { from = 1, to = 99, step = 7, squarefree = true }",
            r"$D \in \lbrace1$, $8$, $\ldots$, $99\rbrace$ and $D$ squarefree",
        ),
        (
            "numerators = [1, 2]\ndenominators = { from = 1, to = 9 }",
            r"$a/b$ in lowest terms with $a \in \lbrace1$, $2\rbrace$ and $1 \le b \le 9$",
        ),
        (
            "family = 'sqrt(n^2+p)'\nvariables = { n = { from = 1, to = 1e6, sample = 9 } }",
            r"$\sqrt{n^{2}+p}$ in $\mathbf{Q}_p$ with $n$ among 9 random integers from $1$ to $10^{6}$",
        ),
        ("numbers = ['1/3', 'sqrt(11)']", r"of $1/3$ and $\sqrt{11}$"),
    ] {
        let keys =
            "algorithms = [{ name = 'alg6', exclude_purely_periodic = true }, 'cycle:tbar']\nmeasures = 'valuations'";
        let results = Reported::new(&format!("primes = [5, 7]\n{numbers}\n{keys}"));
        for stem in
            results.names().iter().filter_map(|name| name.strip_suffix(".tex")).filter(|stem| *stem != "article")
        {
            let caption = results.argument(stem, "caption");
            assert!(
                caption.contains(phrase) && caption.ends_with('.') && caption.matches(". ").count() <= 1,
                "{caption}"
            );
            assert!(
                !["job", "counting rule", "(s)", " cap "].iter().any(|word| results.latex(stem).contains(word)),
                "{stem}"
            );
        }
    }
}

#[test]
fn a_counting_rule_is_told_only_where_it_applies() {
    let results =
        Reported::new(&format!("{ROOTS}algorithms = ['alg5', {{ name = 'alg6', exclude_purely_periodic = true }}]"));
    let tells = |stem| results.latex(stem).contains("Algorithm 6: the count leaves out purely periodic expansions.");
    assert_eq!(["table-counts", "by-prime", "by-cap", "table-periods"].map(tells), [true, true, false, false]);
}

#[test]
fn a_long_rule_gets_a_letter_and_a_note() {
    let rule = |bound| format!("{{ rule = 'if(v >= 0 and abs(m) <= {bound}, sbar, tbar)' }}");
    let results =
        Reported::new(&format!("{ROOTS}algorithms = [{}, {}, {{ name = 'murru', label = 'mine' }}]", rule(1), rule(2)));
    assert!(results.latex("table-counts").contains("$p$ & Rule A & Rule B & mine & total"));
    assert!(
        results
            .latex("by-prime")
            .contains(r"Rule B: \texttt{if(v \textgreater{}= 0 and abs(m) \textless{}= 2, sbar, tbar)}.")
    );
    assert!(results.read("report/by-prime.svg").contains("Rule B: if(v &gt;= 0 and abs(m) &lt;= 2, sbar, tbar)."));
}

#[test]
fn two_folders_of_one_name_have_different_labels_which_outlast_a_change() {
    let experiment = format!("{ROOTS}algorithms = 'alg5'");
    let [first, second] = [(); 2].map(|()| Reported::new(&experiment));
    let labels = |results: &Reported| ["table-counts", "by-prime"].map(|stem| results.argument(stem, "label"));
    let before = labels(&first);
    assert!(before.iter().all(|label| !labels(&second).contains(label)));
    first.run(&experiment.replace("77", "99"));
    assert_eq!(labels(&first), before);
}

#[test]
fn a_large_table_is_cut_with_no_cell_lost() {
    let header: Vec<_> = (0..12).map(|column| format!("heading {column}")).collect();
    let rows: Vec<Vec<_>> = (0..100).map(|row| (0..12).map(|column| format!("{row}.{column}.")).collect()).collect();
    let latex = padic_cf_sweep::latex_table("Cells.", &header, &rows);
    assert!(latex.matches(r"\begin{table*}").count() >= 6 && latex.matches("Cells.").count() == 1);
    assert!(rows.iter().flat_map(|row| &row[1..]).all(|cell| latex.matches(&format!("& {cell} ")).count() == 1));
}

#[test]
fn a_caption_keeps_the_congruences_and_the_range_of_a_sample() {
    let numbers = "radicands = { from = 1, to = 1000, step = 4, sample = 10 }\nalgorithms = 'alg5'";
    let results = Reported::new(&format!("primes = {{ from = 3, to = 100, step = 4 }}\n{numbers}"));
    let caption = results.argument("by-prime", "caption");
    assert!(caption.contains(r"10 random members of $\lbrace1$, $5$, $\ldots$, $997\rbrace$"), "{caption}");
    assert!(caption.contains(r"13 primes $p \equiv 3$ (mod 4) from 3 to 83"), "{caption}");
}

#[test]
fn each_part_of_the_counts_has_the_totals_and_says_who_skips_two() {
    let results = Reported::new("primes = [2, 3]\nradicands = [7, 10, 17, 73]\nalgorithms = 'all'\nmax_steps = 20");
    let latex = results.latex("table-counts");
    let parts = latex.matches(r"\toprule").count();
    assert!(parts > 1 && latex.matches(r"& total \\").count() == parts, "{latex}");
    assert!(latex.contains("Romeo: $p = 2$ is left out, so the total tried is 3.") && !latex.contains("Ruban: $p"));
}
