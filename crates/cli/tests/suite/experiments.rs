//! Experiment files: what they mean, however they are saved, and what is refused.

use crate::common::{SMALL, Sandbox, utf16};

fn jobs_of(experiment: &str) -> Vec<String> {
    let sandbox = Sandbox::new(experiment);
    sandbox.ok("run e.toml");
    sandbox.read("results/e/jobs.csv").lines().skip(1).map(Into::into).collect()
}

fn radicands_of(radicands: &str) -> Vec<i128> {
    let jobs = jobs_of(&format!("primes = 5\nradicands = {radicands}\nalgorithms = 'alg6'\nmax_steps = 20"));
    jobs.iter().map(|row| row.split(',').nth(1).unwrap().parse().unwrap()).collect()
}

#[test]
fn table_1_equals_the_reference_and_all_but_four_printed_cells() {
    let sandbox = Sandbox::new("");
    let printed = sandbox.ok("table1").stdout;
    assert_eq!(
        sandbox.read("results/table1-by-definition/counts.csv"),
        include_str!("../data/table1-by-definition.csv")
    );
    let (first_table, rest) = printed.split_once("116 of 120 cells agree").unwrap();
    let marked: Vec<_> =
        first_table.split_whitespace().filter_map(|cell| cell.strip_suffix('*')?.parse::<u32>().ok()).collect();
    assert_eq!(marked, [426, 278, 239, 235]);
    assert!(rest.contains("81 of 120"), "{rest}");
}

#[test]
fn ranges_step_filter_and_sample() {
    assert_eq!(radicands_of("{ from = -6, to = 25 }"), [-6, -4, -1, 6, 11, 14, 19, 21, 24]);
    assert_eq!(radicands_of("{ from = -6, to = 25, squarefree = true }"), [-6, -1, 6, 11, 14, 19, 21]);
    assert_eq!(radicands_of("{ from = 1, to = 30, step = 5 }"), [6, 11, 21, 26]);
    assert_eq!(radicands_of("[19, '10^30+1', 6, 19, 2]"), [6, 19, 10i128.pow(30) + 1]);
    assert_eq!(
        radicands_of("{ from = '2^63-2', to = 9223372036854775811 }"),
        [(1 << 63) - 2, (1 << 63) + 1, (1 << 63) + 3]
    );
    let sample = |seed| radicands_of(&format!("{{ from = 1, to = 1e30, sample = 300, seed = {seed} }}"));
    assert!(sample(1) == sample(1) && sample(1) != sample(2) && sample(1).is_sorted() && sample(1).len() > 90);
}

#[test]
fn numbers_and_labels_stay_text_in_a_spreadsheet() {
    let experiment = "primes = 5\nnumbers = ['3 / 5', 'sqrt(2)', '-sqrt(19)', 'root(x^2-19, 2)']
        algorithms = [{ name = '=HYPERLINK(1)', cycle = ['sbar', 'tbar'] }]";
    assert_eq!(
        jobs_of(experiment),
        [
            "5,x=3/5,'=HYPERLINK(1),1000,finite,,,1",
            "5,x=-sqrt(19),'=HYPERLINK(1),1000,periodic,1,6,",
            "5,\"x=root(x^2-19,2)\",'=HYPERLINK(1),1000,periodic,1,6,"
        ]
    );
}

#[test]
fn measures_add_columns_and_a_summary() {
    let sandbox = Sandbox::new(
        "primes = 5\nnumbers = ['sqrt(19)', '973/234']\nalgorithms = ['alg5', 'browkin1']\nmax_steps = 101\naccuracy_step = 1
         measures = ['u_condition', 'lengths', 'growth', 'accuracy', 'real_limit', 'convergence']",
    );
    sandbox.ok("run e.toml");
    let jobs = sandbox.read("results/e/jobs.csv");
    assert!(jobs.contains("5,x=sqrt(19),alg5,101,periodic,1,6,,,2,4.358898943541,yes,3,3,0,\n"), "{jobs}");
    assert!(jobs.contains("5,x=973/234,alg5,101,finite,,,6,,2,4.158119658120,yes,2,2,0,\n"), "{jobs}");
    let summary = sandbox.read("results/e/summary.csv");
    assert!(summary.contains("5,alg5,101,2,1,1,0,0,6.0000,6,1.0000,1,6.0000,6,,2.0000,2,2,5,5,0,0\n"), "{summary}");

    let steps = sandbox.ok("expand sqrt(19) -p 5 -a browkin1 --max-steps 102 --steps --format json").stdout;
    let steps: serde_json::Value = serde_json::from_str(&steps).unwrap();
    let bits = |n: usize| steps["steps"][n]["Q"].as_str().unwrap().parse::<padic_cf_core::BigInt>().unwrap().bits();
    assert!(
        jobs.contains(&format!("browkin1,101,undecided,,,,{:.4},", (bits(101) - bits(1)) as f64 / 100.0)),
        "{jobs}"
    );
}

#[test]
fn a_file_as_people_save_or_type_it_gives_the_clean_result() {
    let clean = "# café\ntitle = \"é\"\nprimes = [5, 7]\nradicands = { from = 1000000000000, to = 1000000000020 }\n\
                 max_steps = 1000\nalgorithms = [\"alg5\"]\n";
    let sandbox = Sandbox::new(clean);
    sandbox.ok("run e.toml --out clean");
    let variants = [
        format!("\u{feff}{clean}").into_bytes(),
        utf16(clean, true, u16::to_le_bytes),
        utf16(clean, true, u16::to_be_bytes),
        utf16(clean, false, u16::to_le_bytes),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace("1000\n", "1_000\n").replace("1000000000000", "\"10^12\"").replace("alg5", "Alg5").into(),
        clean.replace("1000\n", "1e3\n").replace("1000000000000", "1e12").replace("[5, 7]", "[7, \"5\", 7]").into(),
        clean.replace("\"alg5\"", "“alg5”").replace("max_steps", "Max-Steps").into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        sandbox.write("e.toml", variant);
        sandbox.ok(&format!("run e.toml --out {index}"));
        sandbox.assert_same_results("clean", &index.to_string());
    }
}

#[test]
fn a_bad_file_gets_its_line_and_a_remedy_and_nothing_is_written() {
    for (from, to, message) in [
        ("[5, 7, 29]", "[5,\n 91]", "line 2: 91 is not prime; choose a prime, such as 89"),
        ("[5, 7, 29]", "{ from = 24, to = 28 }", "line 1: this range holds no prime; widen it"),
        ("[5, 7, 29]", "[2]", "line 4: murru needs balanced digits"),
        ("[5, 7, 29]", "[]", "line 1: this list is empty"),
        ("to = 300", "to = -60", "line 2: this range is empty"),
        ("to = 300", "to = 1e13", "line 2: this range is past the limit"),
        ("to = 300", "to = 9e11", "line 2: primes × numbers × algorithms is past the limit"),
        ("to = 300", "to = 10^12", "line 2: this is not TOML"),
        ("to = 300", "to = 2.5", "line 2: expected a whole number"),
        ("max_steps", "max_step", "line 3: unknown key `max_step`; did you mean `max_steps`?"),
        ("200", "[{ primes_to = 7, steps = 9 }]", "line 3: no cap covers p = 29"),
        ("'alg5'", "'alg9'", "line 4: unknown algorithm `alg9`"),
        ("'alg5'", "'alg3'", "line 4: another column has the label `murru`"),
        ("radicands = { from = -50, to = 300 }", "numbers = ['root(x^2-6)']", "line 2: for root(x^2-6) and p = 5"),
    ] {
        let sandbox = Sandbox::new(&SMALL.replace(from, to));
        sandbox.fails(2, "run e.toml", message);
        assert!(!sandbox.path("results").exists());
    }
}

#[test]
fn settings_override_the_file() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.ok("run e.toml --out set --set radicands.to=10^2 --set algorithms=[alg6,rstep:4] --set primes=5,13");
    sandbox.write(
        "e.toml",
        SMALL.replace("300", "100").replace("'murru', 'alg5'", "'alg6', 'rstep:4'").replace("7, 29", "13"),
    );
    sandbox.ok("run e.toml --out edited");
    sandbox.assert_same_results("set", "edited");
    sandbox.fails(2, "run e.toml --set prime=5", "--set prime=5: unknown key `prime`; did you mean `primes`?");
}

#[test]
fn a_dry_run_counts_the_jobs_and_writes_nothing() {
    let sandbox = Sandbox::new("");
    sandbox.ok("init starter.toml");
    sandbox.fails(2, "init starter.toml", "exists already");
    let before = sandbox.ok("run starter.toml --dry-run").stdout;
    assert!(!sandbox.path("results").exists());
    let (jobs, _) = sandbox.ok("run starter.toml").jobs();
    assert!(before.starts_with(&format!("jobs:         {jobs}\nalready done: 0\n")), "{before}");
    assert!(
        sandbox.ok("run starter.toml --dry-run --set primes.to=41").stdout.contains(&format!("already done: {jobs}\n"))
    );
}
