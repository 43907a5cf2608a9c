//! No result may pass for something else: a divergent period, digits that ran out, or a folder that is mixed or cut.

use crate::common::{SMALL, Sandbox};
use serde_json::Value;

const DIVERGENT: &str = "primes = 97\nradicands = { from = 1, to = 300 }\nalgorithms = ['alg5', 'cycle:t,tbar']";
const DISCS: &str =
    "primes = 5\nfamily = 'k+O(p^20)'\nvariables = { k = [7, 1234567] }\nalgorithms = 'murru'\nmax_steps = 150";

#[test]
fn expand_says_unasked_when_a_period_does_not_converge() {
    let sandbox = Sandbox::new("");
    for format in ["text", "latex", "sage", "gp"] {
        let arguments = format!("expand root(x^3-2) -p 5 -a lagrange --format {format}");
        assert!(sandbox.ok(&arguments).stdout.contains("does not converge"), "{format}");
    }
    for (arguments, converges) in
        [("√19 -a cycle:tbar", Some(false)), ("√19", Some(true)), ("1/3", Some(true)), ("√19 -a ruban", None)]
    {
        let json: Value = sandbox.ok(&format!("expand {arguments} -p 5 --format json")).stdout.parse().unwrap();
        assert_eq!((json["converges"].as_bool(), json["max_steps"].as_u64()), (converges, Some(1000)));
    }
}

#[test]
fn the_number_in_json_reads_back_as_the_same_number_in_the_reals_too() {
    let expand =
        |number: &str, options| Sandbox::new("").ok(&format!("expand {number} {options} --format json")).stdout;
    for (number, options) in [
        ("sqrt(19/4)", "-p 5 -a yasutomi"),
        ("sqrt(17/9)", "-p 2 -a yasutomi"),
        ("2√19", "-p 5 -a yasutomi"),
        ("1/(1+log(6))", "-p 5 -a murru"),
        ("1+cbrt(2)/5", "-p 5"),
        ("1/35+O(5^9)", "-p 5 -a ruban"),
    ] {
        let first: Value = expand(number, options).parse().unwrap();
        let second: Value =
            expand(first["number"].as_str().unwrap().replace(' ', "").as_str(), options).parse().unwrap();
        assert_eq!(first["quotients"], second["quotients"], "{number}");
    }
}

#[test]
fn divergent_periods_are_counted_and_named_by_every_run_and_report() {
    let (sandbox, warning) = (Sandbox::new(DIVERGENT), "cycle:t,tbar: 134 of its 134 periodic expansion(s) do not");
    for command in ["run e.toml", "run e.toml --set write_jobs=false", "report results/e"] {
        assert!(!sandbox.fails(0, command, warning).stderr.contains("alg5:"));
    }
    assert!(sandbox.read("results/e/counts.csv").ends_with("97,80,134,134\n"));
    for file in ["index.html", "table.md", "table.tex"] {
        assert!(sandbox.read(&format!("results/e/report/{file}")).contains("134 of its 134"), "{file}");
    }
    sandbox.ok("run e.toml --shard 1/1 --out split");
    sandbox.fails(0, "merge e.toml --out split", warning);
}

#[test]
fn a_sweep_says_when_the_digits_ran_out() {
    let sandbox = Sandbox::new(DISCS);
    sandbox.fails(0, "run e.toml", "the digits ran out before the cap in 2 undecided job(s)");
    let count = sandbox.ok("expand 7+O(5^20) -p 5 -a murru").stdout.split(", ").count() - 1;
    assert!(sandbox.read("results/e/jobs.csv").contains(&format!("150,undecided,,,7,,precision,{count}\n")));
    sandbox.fails(0, "report results/e", "the digits ran out");
    assert_eq!(sandbox.ok("run e.toml --set max_steps=5").jobs().0, 0);
    sandbox.ok("run e.toml --set max_steps=5 --out fresh");
    sandbox.assert_same_results("fresh", "results/e");
}

/// The files in `data/format-2/caveats` were written by commit a17dd46, and must never be regenerated.
#[test]
fn results_stored_without_caveats_pass_check_and_gain_them_on_resuming() {
    let sandbox = Sandbox::new(include_str!("../data/format-2/caveats/experiment.toml"));
    let data = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-2/caveats");
    for name in ["counts.csv", "jobs.csv", "manifest.json", "1.journal"] {
        let folder = if name == "1.journal" { "results/e/.padic-cf/checkpoints" } else { "results/e" };
        sandbox.write(&format!("{folder}/{name}"), std::fs::read(format!("{data}/{name}")).unwrap());
    }
    sandbox.ok("check e.toml");
    sandbox.fails(0, "report results/e", "do not record whether each period converges");
    assert_eq!(sandbox.fails(0, "run e.toml", "do not converge").jobs().0, 0);
    sandbox.fails(0, "run e.toml --out fresh", "the digits ran out");
    sandbox.assert_same_results("fresh", "results/e");
}

#[test]
fn a_folder_caught_between_two_results_is_neither_reported_nor_called_finished() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.ok("run e.toml");
    sandbox.ok("run e.toml --set max_steps=9 --out new");
    sandbox.write("results/e/counts.csv", sandbox.read("new/counts.csv"));
    sandbox.fails(2, "report results/e", "not from one run");
    for name in ["jobs.csv", "manifest.json"] {
        sandbox.write(&format!("results/e/.padic-cf/staging/{name}"), sandbox.read(&format!("new/{name}")));
    }
    for command in ["report results/e", "check e.toml"] {
        sandbox.fails(2, command, "half replaced");
    }
    assert!(sandbox.ok("status e.toml").stdout.contains("half replaced"));
    sandbox.ok("run e.toml --set max_steps=9");
    sandbox.assert_same_results("new", "results/e");
}

#[test]
fn integers_that_a_spreadsheet_has_cut_to_15_digits_are_refused() {
    let cut = |cell: &str| match cell.len() > 15 && cell.bytes().all(|byte| byte.is_ascii_digit()) {
        true => format!("{:0<1$}", &cell[..15], cell.len()),
        false => cell.to_owned(),
    };
    for keys in [
        "primes = 5\nradicands = ['5^24+1', 19]",
        "primes = 5\nradicands = { from = '10^20', to = '10^20+300' }",
        "primes = 5\nfamily = 'sqrt(k)'\nvariables = { k = ['5^24+1', 19] }",
        "primes = '2^61-1'\nradicands = [2]",
    ] {
        let sandbox = Sandbox::new(&format!("{keys}\nalgorithms = 'lagrange'"));
        sandbox.ok("run e.toml");
        let jobs = sandbox.read("results/e/jobs.csv");
        sandbox.write("results/e/jobs.csv", jobs.replace('\n', "\r\n"));
        sandbox.ok("report results/e");
        sandbox.write(
            "results/e/jobs.csv",
            jobs.split(',')
                .map(cut)
                .collect::<Vec<_>>()
                .join(",")
                .replace("2305843009213693951", "2305843009213690000"),
        );
        sandbox.fails(2, "report results/e", "15 digits");
    }
}

#[test]
fn figures_mark_what_is_missing_and_tell_large_primes_apart() {
    let family = "family = 'sqrt(1-p^k)'\nvariables = { k = { from = 1, to = 12 } }\nmax_steps = 500";
    let sandbox = Sandbox::new(&format!("primes = {{ from = 3, to = 13 }}\n{family}\nalgorithms = 'murru'"));
    sandbox.ok("run e.toml");
    sandbox.ok("report results/e");
    assert!(sandbox.read("results/e/report/period-by-k.svg").contains("some jobs are undecided"));

    let sandbox = Sandbox::new(
        "primes = { from = 1e9, to = '10^9+1000' }\nradicands = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]\nalgorithms = 'lagrange'",
    );
    sandbox.ok("run e.toml");
    sandbox.ok("report results/e");
    let figure = sandbox.read("results/e/report/by-prime.svg");
    assert!(figure.contains("p − 1000000000") && !figure.contains("e9"));
    // One for each of the 49 primes, and one in the legend.
    assert_eq!(figure.matches("<polygon").count(), 50);
}

/// Commit a17dd46 wrote `data/format-2/all` too.
#[test]
fn results_for_all_algorithms_pass_check_when_there_are_more() {
    let sandbox = Sandbox::new(include_str!("../data/format-2/all/experiment.toml"));
    sandbox.write("results/e/counts.csv", include_str!("../data/format-2/all/counts.csv"));
    sandbox.write("results/e/jobs.csv", include_str!("../data/format-2/all/jobs.csv"));
    sandbox.write("results/e/manifest.json", include_str!("../data/format-2/all/manifest.json"));
    sandbox.fails(0, "check e.toml", "universal; `run` adds them");
    sandbox.edit("results/e/jobs.csv", "periodic", "undecided");
    sandbox.fails(1, "check e.toml", "");
}
