//! Ranges, in each form and each place.

use padic_cf_sweep::Assessment;

use crate::common::{SMALL, Sandbox, assert_holds, assert_refused, with_results};

fn radicands_of(radicands: &str) -> Vec<i128> {
    let (sandbox, _) =
        with_results(&format!("primes = 5\nradicands = {radicands}\nalgorithms = 'alg6'\nmax_steps = 20"));
    sandbox.read("out/jobs.csv").lines().skip(1).map(|row| row.split(',').nth(1).unwrap().parse().unwrap()).collect()
}

fn assessed_primes(text: &str) -> padic_cf_sweep::Result<Vec<u64>> {
    Assessment::new(&["alg5".parse().unwrap()], text, false).map(|assessment| assessment.primes().into())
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
fn primes_are_read_alike_in_a_file_in_a_setting_and_by_assess() {
    let ranges = ["11..23", "11..=23", "11...23", "11…23", "11:23", "11 to 23", "11-23", "10 – 24", "3^2..5^2"];
    for text in ranges.into_iter().chain(["23,11..19", "[11..13, 17, 18-23]", "{ from = 11, to = 23 }"]) {
        assert_eq!(assessed_primes(text).unwrap(), [11, 13, 17, 19, 23], "{text}");
        let file = if ranges.contains(&text) { format!("'{text}'") } else { "['11..19', 23]".into() };
        let sandbox = Sandbox::new(&format!("primes = {file}\nradicands = 2\nalgorithms = 'alg6'"));
        sandbox.run("file", &[]);
        sandbox.run("set", &[&format!("primes={text}")]);
        for folder in ["file", "set"] {
            let counts = sandbox.read(&format!("{folder}/counts.csv"));
            assert!(counts.lines().map(|row| row.split(',').next().unwrap()).eq(["p", "11", "13", "17", "19", "23"]));
        }
    }
    for (text, problem) in
        [("24..28", "holds no prime"), ("5,24..28", "holds no prime"), ("9..3", "is empty"), ("3,9", "not prime")]
    {
        assert_refused(assessed_primes(text), problem);
        Sandbox::new(SMALL).assert_run_refused(&[&format!("primes={text}")], problem);
    }
}

#[test]
fn a_range_as_text_is_the_same_experiment_as_its_table() {
    let same = |keys: &str, settings: &[&str], tables: &str| {
        let load =
            |keys, settings| Sandbox::new(&format!("algorithms = 'alg5'\n{keys}")).load(settings).unwrap().to_string();
        assert_eq!(load(keys, settings), load(tables, &[]));
    };
    let tables = "primes = { from = 3, to = 50 }\nradicands = { from = -9, to = '10^6' }";
    same("primes = '3..50'\nradicands = '-9..10^6'", &[], tables);
    same("primes = '3..7'\nradicands = 2", &["primes.to=50", "radicands=-9..1e6"], tables);
    same(
        "primes = 5\nnumerators = '1..9'\ndenominators = 1",
        &["denominators=10:20"],
        "primes = 5\nnumerators = { from = 1, to = 9 }\ndenominators = { from = 10, to = 20 }",
    );
    same(
        "primes = 5\nfamily = 'sqrt(k)'\nvariables = { k = ['7..9', 6, { from = 8, to = 12, step = 4 }] }",
        &[],
        "primes = 5\nfamily = 'sqrt(k)'\nvariables = { k = [6, 7, 8, 9, 12] }",
    );
}

#[test]
fn what_only_looks_like_a_range_is_told_how_one_is_written() {
    let sandbox = Sandbox::new(SMALL);
    for setting in
        ["radicands=1-100", "radicands=1:100:2", "radicands=10:20:30", "radicands=7,9-20", "radicands=range(1,9)"]
    {
        sandbox.assert_run_refused(&[setting], "\"1..100\", or as { from = 1, to = 100 }");
    }
    sandbox.assert_run_refused(&["radicands=1,000"], "write 1000");
    sandbox.assert_run_refused(&["radicands=0,1..10^7"], "past the limit");
    for keys in ["radicands = '1-100'", "radicands = 1..100", "family = 'sqrt(k)'\nvariables = { k = '1-100' }"] {
        Sandbox::new(&format!("primes = 5\nalgorithms = 'alg5'\n{keys}")).assert_run_refused(&[], "write a range");
    }
    Sandbox::new("primes = 5\nalgorithms = 'alg5'\nnumbers = '1..9'").assert_run_refused(&[], "use family");
    sandbox.run("out", &["radicands=10^30-1,(1-100)", "primes=5"]);
    assert_holds(&sandbox.read("out/jobs.csv"), &format!("5,{},alg5", "9".repeat(30)));
}

#[test]
fn a_sample_of_a_range_of_primes_says_how_few_it_gave() {
    let sandbox = Sandbox::new("primes = { from = 3, to = 1000, sample = 5 }\nradicands = 19\nalgorithms = 'alg6'");
    assert_holds(&sandbox.run("out", &[]).said, "drew 5 integers, and the primes among them number 1");
    sandbox.assert_run_refused(&["primes.to=10^6", "primes.sample=10"], "among them number 0; raise it");
}
