//! Experiment files: what they mean, however they are saved, and what is refused.

use padic_cf_sweep::{RunOptions, estimate};

use crate::common::{SMALL, Sandbox, assert_holds, utf16, with_results};

#[test]
fn yasutomis_table_3_comes_out() {
    let (sandbox, _) = with_results(include_str!("../../../../experiments/yasutomi.toml"));
    let without_undetected = |line: &str| [0, 1, 3].map(|index| line.split(',').nth(index).unwrap()).join(",");
    let printed: Vec<_> = include_str!("../data/yasutomi-table3.csv").lines().skip(1).map(without_undetected).collect();
    assert_eq!(sandbox.read("out/counts.csv").lines().skip(1).collect::<Vec<_>>(), printed);
    assert_eq!(printed.len(), 24);
}

#[test]
fn numbers_and_labels_stay_text_in_a_spreadsheet() {
    let experiment = "primes = 5\nnumbers = ['3 / 5', 'sqrt(2)', '-sqrt(19)', 'root(x^2-19, 2)']
        algorithms = [{ name = '=HYPERLINK(1)', cycle = ['sbar', 'tbar'] }]";
    assert_eq!(
        with_results(experiment).0.read("out/jobs.csv").lines().skip(1).collect::<Vec<_>>(),
        [
            "5,x=3/5,'=HYPERLINK(1),1000,finite,,,1",
            "5,x=-sqrt(19),'=HYPERLINK(1),1000,periodic,1,6,",
            "5,\"x=root(x^2-19,2)\",'=HYPERLINK(1),1000,periodic,1,6,"
        ]
    );
}

#[test]
fn a_file_as_people_save_or_type_it_gives_the_clean_result() {
    let clean = "# café\ntitle = \"é\"\nprimes = [5, 7]\nradicands = { from = 1000000000000, to = 1000000000020 }\n\
                 max_steps = 1000\nalgorithms = [\"alg5\"]\n";
    let (sandbox, _) = with_results(clean);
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
        sandbox.run(&index.to_string(), &[]);
        sandbox.assert_same_results("out", &index.to_string());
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
        sandbox.assert_run_refused(&[], message);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn latex_between_double_quotes_gets_advice_on_single_ones() {
    for latex in [r"$3 \times 2^k$", r"$\sqrt{D}$", r"\tau", r"\nu", r"$\frac12$"] {
        Sandbox::new(&format!("{SMALL}latex_title = \"{latex}\"")).assert_run_refused(&[], "between single quotes");
        Sandbox::new(&format!("{SMALL}latex_title = '{latex}'")).load(&[]).unwrap();
    }
    let refusal = Sandbox::new(&format!("{SMALL}{}", r#"titel = "$\\tau$""#)).load(&[]).unwrap_err();
    assert!(!refusal.to_string().contains("single quotes"));
}

#[test]
fn an_encoding_that_we_cannot_read_is_named() {
    let sandbox = Sandbox::new("");
    sandbox.write("e.toml", SMALL.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>());
    sandbox.assert_run_refused(&[], "e.toml is in the encoding UTF-32");
    // √19 in Shift-JIS.
    sandbox.write("e.toml", b"primes = 5\nalgorithms = 'alg5'\nnumbers = ['\x81\xe319']");
    sandbox.assert_run_refused(&[], "The file is not UTF-8");
}

#[test]
fn settings_override_the_file() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("set", &["radicands.to=10^2", "algorithms=[alg6,rstep:4]", "primes=5,13"]);
    sandbox.write(
        "e.toml",
        SMALL.replace("300", "100").replace("'murru', 'alg5'", "'alg6', 'rstep:4'").replace("7, 29", "13"),
    );
    sandbox.run("edited", &[]);
    sandbox.assert_same_results("set", "edited");
    sandbox.assert_run_refused(&["prime=5"], "--set prime=5: unknown key `prime`; did you mean `primes`?");
}

#[test]
fn a_setting_is_split_at_the_commas_outside_brackets_and_cycles() {
    let sandbox = Sandbox::new("primes = 5");
    sandbox.run("out", &["numbers=root(x^4-6,1),root(x^4-6,2)", "algorithms=alg5,cycle:sbar,tbar,rstep:4"]);
    assert_eq!(sandbox.read("out/counts.csv"), "p,alg5,\"cycle:sbar,tbar\",rstep:4,total\n5,0,0,0,2\n");
}

#[test]
fn what_may_not_give_what_its_author_expects_is_pointed_out() {
    let sandbox = Sandbox::new("primes = 3\nnumbers = [0.333333333333333]\nalgorithms = 'schneider'");
    assert_holds(&sandbox.run("out", &[]).said, "taken exactly");
    assert_holds(&sandbox.run("out", &["measures=mean_valuation"]).said, "its quotients are digits");
}

#[test]
fn a_file_past_a_limit_is_refused_before_it_fills_the_memory() {
    let file = |item: &str, copies| format!("primes = 5\nalgorithms = 'alg5'\nradicands = [{}]", item.repeat(copies));
    Sandbox::new(&file("'10^999999',", 20_000)).assert_run_refused(&[], "the limit of 20000000 digits");
    Sandbox::new(&file("6,", 2_000_001)).assert_run_refused(&[], "the limit of 2,000,000 values");
}

#[test]
fn an_algorithm_undefined_at_two_leaves_only_that_cell_empty() {
    let (sandbox, _) = with_results("primes = [2, 3]\nradicands = [17, 73]\nalgorithms = 'all'\nmax_steps = 50");
    let counts = sandbox.read("out/counts.csv");
    let rows: Vec<Vec<_>> = counts.lines().map(|row| row.split(',').collect()).collect();
    let murru = rows[0].iter().position(|label| *label == "murru").unwrap();
    assert!(rows[1][murru].is_empty() && !rows[2][murru].is_empty(), "{counts}");
    sandbox.assert_checks("out", &[]);
    sandbox.report("out").unwrap();
}

#[test]
fn only_the_keys_for_latex_carry_mathematics() {
    let (sandbox, _) = with_results(
        "title = '$a$'\nlatex_title = '$b$'\nprimes = [5, 7]\nradicands = { from = 1, to = 30 }\nmax_steps = 77
algorithms = [{ name = 'alg5', label = '$c$' }, { name = 'alg6', latex_label = '$d$' }]",
    );
    sandbox.report("out").unwrap();
    let table = sandbox.read("out/report/table-counts.tex");
    let holds = |text| table.contains(text);
    assert_eq!(
        ["$a$", "$b$", "$c$", "$d$", "$77$ steps", "total & "].map(holds),
        [false, true, false, true, true, true]
    );
    assert_holds(&sandbox.read("out/report/index.html"), "<th>$c$</th><th>alg6</th>");
}

#[test]
fn an_estimate_counts_the_time_for_members_that_are_no_jobs() {
    let family = "primes = 5\nalgorithms = 'alg5'\nfamily = 'sqrt(5*k^2)'\nvariables = { k = { from = 1, to = 1e11 } }";
    let sandbox = Sandbox::new(family);
    let experiment = sandbox.load(&[]).unwrap();
    assert_holds(&experiment.remarks().join("\n"), "no number is a job");
    let found = estimate(&experiment, &sandbox.path("out"), &RunOptions::default()).unwrap();
    assert!(found.jobs == 0 && !found.is_exact && found.cpu_time.as_secs() > 200, "{found:?}");
}
