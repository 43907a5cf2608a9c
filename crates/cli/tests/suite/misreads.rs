//! Input that could be taken for something else is read as meant, or refused with the remedy.

use crate::common::{SMALL, Sandbox};

#[test]
fn a_shorthand_range_is_told_how_a_range_is_written() {
    let sandbox = Sandbox::new(SMALL);
    for setting in ["radicands=1-100", "radicands=1..100", "radicands=1:100", "primes=3-97", "radicands=7,9-20"] {
        sandbox.fails(2, &format!("run e.toml --set {setting}"), "{ from = 1, to = 100 }");
    }
    sandbox.fails(2, "run e.toml --set radicands=1,000", "write 1000");
    for keys in ["radicands = '1-100'", "radicands = 1..100", "family = 'sqrt(k)'\nvariables = { k = '1-100' }"] {
        Sandbox::new(&format!("primes = 5\nalgorithms = 'alg5'\n{keys}")).fails(2, "run e.toml", "write a range");
    }
    sandbox.ok("run e.toml --set radicands=10^30-1,(1-100) --set primes=5");
    assert!(sandbox.read("results/e/jobs.csv").contains(&format!("5,{},alg5", "9".repeat(30))));
}

#[test]
fn a_setting_is_split_at_the_commas_outside_brackets_and_cycles() {
    let sandbox = Sandbox::new("primes = 5");
    sandbox.ok("run e.toml --set numbers=root(x^4-6,1),root(x^4-6,2) --set algorithms=alg5,cycle:sbar,tbar,rstep:4");
    assert_eq!(sandbox.read("results/e/counts.csv"), "p,alg5,\"cycle:sbar,tbar\",rstep:4,total\n5,0,0,0,2\n");
    sandbox.fails(2, "expand 1 -p 5 -a alg5,alg6", "several algorithms");
}

#[test]
fn a_row_of_quotients_is_never_summed() {
    let evaluate = |text| Sandbox::new("").feed("evaluate - -p 5", text);
    for row in ["[2 -1/5 -2 -3/5]", "[ 2.  -0.2 -2.  -0.6]", "2 1/5", "[2, -1/5 -2]"] {
        assert!(evaluate(row).stderr.contains("put commas"), "{row}");
    }
    let nested = "2 + \\cfrac{1}{-\\frac15 +\n\\cfrac[l]{1}{-2 + \\cfrac{1}{-3/5}}}";
    for list in ["2\t-1/5\t-2\t-3/5", "[2,\t-1/5, -2, -3/5]", "[3 - 1, -1/5, -2, -3/5]", nested] {
        assert_eq!(evaluate(list).stdout, "-3/26\n", "{list}");
    }
}

#[test]
fn lengths_in_json_must_agree_with_its_quotients() {
    let sandbox = Sandbox::new("");
    for (arguments, from, to) in [
        ("sqrt(19)", "\"period\": 6", "\"period\": 5"),
        ("973/234", "\"period\": null", "\"period\": 2"),
        ("-1/3 -a schneider", "\"numerators\": [", "\"numerators\": [\"5\", "),
    ] {
        let json = sandbox.ok(&format!("expand {arguments} -p 5 --format json")).stdout;
        let ended = sandbox.feed("evaluate -", &json.replace(from, to));
        assert!(ended.code == 2 && ended.stderr.contains("contradicts"), "{ended:?}");
    }
}

#[test]
fn what_systems_disagree_on_or_round_is_pointed_out() {
    let sandbox = Sandbox::new("primes = 5\nnumbers = [0.333333333333333]\nalgorithms = 'schneider'");
    sandbox.fails(2, "expand teichmuller(10) -p 5", "PARI/GP");
    sandbox.fails(2, "expand ...4321 -p 5", "O(5^4)");
    sandbox.fails(0, "expand 4.358898943540674 -p 5", "taken exactly");
    assert_eq!(sandbox.ok("expand 0.25 -p 5").stderr, "");
    sandbox.fails(0, "run e.toml --set primes=3", "taken exactly");
    sandbox.fails(0, "run e.toml --set primes=3 --set measures=mean_valuation", "its quotients are digits");
    sandbox.fails(1, "expand sqrt(19) -p 5 -a cycle:tbar --verify", "does not converge");
}

#[test]
fn a_file_past_a_limit_is_refused_before_it_fills_the_memory() {
    let file = |item: &str, copies| format!("primes = 5\nalgorithms = 'alg5'\nradicands = [{}]", item.repeat(copies));
    Sandbox::new(&file("'10^999999',", 20_000)).fails(2, "run e.toml", "the limit of 20000000 digits");
    Sandbox::new(&file("6,", 2_000_001)).fails(2, "run e.toml", "the limit of 2,000,000 values");
    let power = "expand (1+sqrt(19)+sqrt(11)+sqrt(29)+sqrt(31)+sqrt(41))^10000000 -p 5";
    Sandbox::new("").fails(2, power, "an integer in the number is past the limit");
}

#[test]
fn a_dry_run_counts_the_time_for_members_that_are_no_jobs() {
    let family = "primes = 5\nalgorithms = 'alg5'\nfamily = 'sqrt(5*k^2)'\nvariables = { k = { from = 1, to = 1e11 } }";
    let ended = Sandbox::new(family).fails(0, "run e.toml --dry-run", "no number is a job");
    assert!(ended.stdout.contains("about 0\n") && !ended.stdout.contains("second"), "{ended:?}");
}
