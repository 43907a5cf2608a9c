//! No result may pass for something else: a divergent period, or digits that ran out.

use padic_cf_core::{Expansion, Number, Prime};

use crate::common::{Sandbox, assert_holds};

const DIVERGENT: &str = "primes = 97\nradicands = { from = 1, to = 300 }\nalgorithms = ['alg5', 'cycle:t,tbar']";
const DISCS: &str =
    "primes = 5\nfamily = 'k+O(p^20)'\nvariables = { k = [7, 1234567] }\nalgorithms = 'murru'\nmax_steps = 150";

#[test]
fn divergent_periods_are_counted_and_named_by_every_run_and_report() {
    let sandbox = Sandbox::new(DIVERGENT);
    sandbox.shard("split", &[], "1/1");
    for said in [
        sandbox.run("out", &[]).said,
        sandbox.run("out", &["write_jobs=false"]).said,
        sandbox.report("out").unwrap().warnings.join("\n"),
        sandbox.merge("split", &[]).unwrap().said,
    ] {
        assert!(
            said.contains("cycle:t,tbar: 134 of its 134 periodic expansion(s) do not") && !said.contains("alg5:"),
            "{said}"
        );
    }
    assert!(sandbox.read("out/counts.csv").ends_with("97,80,134,134\n"));
    for file in ["index.html", "table.md", "table.tex"] {
        assert_holds(&sandbox.read(&format!("out/report/{file}")), "134 of ");
    }
}

#[test]
fn exclude_divergent_leaves_out_exactly_the_periods_that_do_not_converge() {
    let sandbox = Sandbox::new(
        "primes = 97\nradicands = '-60..60'\nmeasures = 'convergence'
         algorithms = [{ rule = 'if(v >= 0 and abs(m) <= 1/3, sbar, tbar)', name = 'mine', exclude_divergent = true }]",
    );
    let said = sandbox.run("out", &[]).said;
    assert!(said.contains("are left out of the counts") && !said.contains("yet they are counted"), "{said}");
    let jobs = sandbox.read("out/jobs.csv");
    let [converging, diverging] = [",yes,yes\n", ",no,no\n"].map(|cells| jobs.matches(cells).count());
    assert!(converging > 0 && diverging > 0 && converging + diverging == jobs.lines().count() - 1, "{jobs}");
    sandbox.run("bare", &["measures=[]"]);
    for folder in ["out", "bare"] {
        assert_holds(&sandbox.read(&format!("{folder}/counts.csv")), &format!("\n97,{converging},"));
    }
}

#[test]
fn a_sweep_says_when_the_digits_ran_out() {
    let sandbox = Sandbox::new(DISCS);
    assert_holds(&sandbox.run("out", &[]).said, "the digits ran out before the cap in 2 undecided job(s)");
    let number = Number::parse("7+O(5^20)", &Prime::new(5).unwrap()).unwrap();
    let count = Expansion::new(&number, &"murru".parse().unwrap(), 1000).unwrap().terms().count();
    assert_holds(&sandbox.read("out/jobs.csv"), &format!("150,undecided,,,7,,precision,{count}\n"));
    assert_holds(&sandbox.report("out").unwrap().warnings.join("\n"), "the digits ran out");
    assert_eq!(sandbox.run("out", &["max_steps=5"]).jobs.0, 0);
    sandbox.run("fresh", &["max_steps=5"]);
    sandbox.assert_same_results("fresh", "out");
}
