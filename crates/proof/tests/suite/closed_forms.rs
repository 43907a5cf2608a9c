//! Closed forms, against the engine and an independent model. The printed formulas are evaluated here, on numbers.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use padic_cf_core::syntax::{self, Function, Tree};
use padic_cf_core::{Algorithm, BigInt, BigRational, Family, Number, Prime, Terms};
use padic_cf_proof::{Error, Proposition, limits, prove};
use serde_json::{Value, json};

fn attempt(family: &str, algorithm: &str, prime: Option<u64>, claim: Option<&str>) -> Result<Proposition, Error> {
    prove(family, &algorithm.parse()?, prime.map(Prime::new).transpose()?.as_ref(), claim, || false)
}

#[track_caller]
fn proved(family: &str, algorithm: &str) -> Proposition {
    attempt(family, algorithm, None, None).unwrap()
}

fn claim(quotients: &[String], preperiod: usize) -> String {
    let head: String = quotients[..preperiod].iter().map(|b| format!("{b}, ")).collect();
    format!("[{head}({})*]", quotients[preperiod..].join(", "))
}

/// A family, with the variables other than p in `names`. The one named j is the exponent.
struct Members {
    family: Family,
    names: Vec<String>,
}

/// The values of a family's variables with p last, and its number.
struct Member<'a> {
    names: Vec<&'a str>,
    values: Vec<BigInt>,
    number: Number,
}

impl Members {
    fn of(family: &str) -> Self {
        let names = syntax::variables_in(family);
        Self { family: Family::parse(family, &Vec::from_iter(names.iter().map(String::as_str))).unwrap(), names }
    }

    /// Members of all sizes. Half of the values are small, since that is where the exceptions are.
    fn random(&self, seed: u64, prime: Option<u64>, tries: usize) -> Vec<Member<'_>> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut draw = || {
            let most = [4, 8, 14, 50, 200, 10_000, 1 << 61][random.usize(..7)];
            let p = prime.unwrap_or_else(|| (random.u64(3..most)..).find(|&p| Prime::is_prime(p)).unwrap());
            let mut value = |name: &String| -> BigInt {
                let size = match (name.as_str(), random.u8(..8)) {
                    ("j", 0..5) => return random.u32(1..5).into(),
                    ("j", _) => return random.u32(1..40).into(),
                    (_, 0..4) => random.u64(..7),
                    (_, 4) => random.u64(..p),
                    (_, 5) => (p / 2 + random.u64(..4)).saturating_sub(2),
                    (_, 6) => p + random.u64(..3),
                    _ => random.u64(..200),
                };
                BigInt::from(size) * if random.bool() { 1 } else { -1 }
            };
            let mut values: Vec<_> = self.names.iter().map(&mut value).collect();
            let number = self.family.member(&values, &Prime::new(p).unwrap()).unwrap()?;
            values.push(p.into());
            Some(Member { names: self.names.iter().map(String::as_str).chain(["p"]).collect(), values, number })
        };
        (0..tries).filter_map(|_| draw()).collect()
    }
}

impl Member<'_> {
    fn evaluate(&self, text: &str) -> BigRational {
        self.value(&syntax::parse_formula(text, &self.names).unwrap())
    }

    /// It panics on anything that the manual does not allow in a condition or a quotient.
    fn value(&self, tree: &Tree) -> BigRational {
        let operands: Vec<_> = tree.operands().map(|operand| self.value(operand)).collect();
        match (tree, &operands[..]) {
            (Tree::Constant(constant), _) => constant.to_rational(),
            (Tree::Variable(index), _) => self.values[*index].clone().into(),
            (Tree::Sum(_), _) => operands.iter().sum(),
            (Tree::Product(_), _) => operands.iter().product(),
            (Tree::Negate(_), [x]) => -x,
            (Tree::Invert(_), [x]) => x.recip(),
            (Tree::Power(..), [x, n]) if n.is_integer() => x.pow(n.to_i32().unwrap()),
            (Tree::Call(Function::Abs, _), [x]) => x.abs(),
            (Tree::Call(Function::Mod, _), [x, n]) if x.is_integer() && n.is_integer() && n.is_positive() => {
                x.numer().mod_floor(n.numer()).into()
            }
            (Tree::Compare(_, links), [x, y]) => BigInt::from(u8::from(links[0].0.holds(x.cmp(y)))).into(),
            _ => panic!("{tree:?} at {:?}", self.values),
        }
    }

    fn meets(&self, conditions: &[String]) -> bool {
        conditions.iter().all(|condition| !self.evaluate(condition).is_zero())
    }

    /// Whether the engine gives these quotients, for three periods and more.
    fn has(&self, algorithm: &Algorithm, quotients: &[String], preperiod: usize) -> bool {
        let values: Vec<_> = quotients.iter().map(|text| self.evaluate(text)).collect();
        let claimed = values[..preperiod].iter().chain(values[preperiod..].iter().cycle()).take(3 * values.len() + 12);
        claimed.zip(Terms::new(&self.number, algorithm).unwrap()).all(|(b, term)| *b == term.quotient)
    }
}

/// Each member is in a case or is open, but not both, and each case is true of it. Gives how many are in a case.
fn try_members(family: &str, algorithm: &str, prime: Option<u64>, proposition: &Proposition, tries: usize) -> usize {
    let (members, algorithm) = (Members::of(family), algorithm.parse().unwrap());
    let is_in_a_case = |member: &&Member| {
        let context = || format!("{:?} = {:?} in\n{proposition}", member.names, member.values);
        let cases: Vec<_> = proposition.cases().iter().filter(|case| member.meets(&case.conditions)).collect();
        assert!(
            cases.iter().all(|case| member.has(&algorithm, &case.quotients, case.preperiod)),
            "false at {}",
            context()
        );
        let is_open = proposition.open().iter().any(|open| member.meets(&open.conditions));
        assert_eq!(is_open, cases.is_empty(), "open, at {}", context());
        !is_open
    };
    members.random(1, prime, tries).iter().filter(is_in_a_case).count()
}

#[test]
fn every_member_that_the_independent_model_covers_is_covered() {
    for line in include_str!("../data/families.jsonl").lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let texts = |key: &str| serde_json::from_value::<Vec<String>>(entry[key].clone()).unwrap();
        let (family, algorithm) = (entry["family"].as_str().unwrap(), entry["algorithm"].as_str().unwrap());
        let (proposition, members) = (proved(family, algorithm), Members::of(family));
        let theirs: Vec<_> =
            members.random(2, None, 150).into_iter().filter(|one| one.meets(&texts("conditions"))).collect();
        assert!(theirs.len() > 10, "{line}");
        for member in theirs {
            assert!(
                proposition.cases().iter().any(|case| member.meets(&case.conditions)),
                "{line} at {:?}",
                member.values
            );
        }
        assert!(try_members(family, algorithm, None, &proposition, 150) > 10, "{line}");

        // Its own form, as a claim, is proved for all those members too.
        let claim = claim(&texts("quotients"), entry["preperiod"].as_u64().unwrap() as usize);
        let proposition = attempt(family, algorithm, None, Some(&claim)).unwrap();
        for member in members.random(3, None, 50).iter().filter(|one| one.meets(&texts("conditions"))) {
            assert!(
                proposition.cases().iter().any(|case| member.meets(&case.conditions)),
                "{claim} at {:?}",
                member.values
            );
        }
        try_members(family, algorithm, None, &proposition, 100);
    }
}

const ALGORITHMS: [&str; 14] = [
    "browkin1",
    "browkin2",
    "murru",
    "alg4",
    "alg5",
    "alg6",
    "rstep:4",
    "lagrange",
    "cycle:sbar,t",
    "cycle:s,tbar,tsign,bar",
    "cycle:tbar",
    "rule:if(v >= 0 and abs(m) <= 2, sbar, tbar)",
    "rule:if(v < -1 or not -1/3 < m < p, tbar, s); if(m == 0, t, lagrange)",
    "rule:if(v != 0, tbar, if(1 <= abs(m), tsign, sbar))",
];

#[test]
fn each_kind_of_algorithm_has_true_cases() {
    let families = ["sqrt(1+p^j)", "(1+sqrt(1+4*p^(2*j)))/(2*p^j)", "(p^j+1+sqrt((p^j+1)^2+4*p^(2*j)))/(2*p^j)"];
    for algorithm in ALGORITHMS {
        let count = |family: &&str| try_members(family, algorithm, None, &proved(family, algorithm), 60);
        assert!(families.iter().map(count).sum::<usize>() > 30, "{algorithm}");
    }
}

#[test]
fn each_kind_of_family_has_true_cases() {
    for (family, algorithm, prime) in [
        ("sqrt(k^2+c*p^j)", "alg5", None),
        ("sqrt(k^2+p)", "lagrange", None),
        ("sqrt(k^2-p^j)", "murru", None),
        ("sqrt(k^2+p^j)", "alg6", Some(23)),
        ("sqrt(j^2+p^j)", "alg5", None),
        ("k+sqrt(1+p^j)", "alg5", None),
        ("sqrt(1+k*p^j)", "alg5", None),
        ("(k+sqrt(k^2+4*p^(2*j)))/(2*p^j)", "browkin1", None),
        ("sqrt(1/4+p^j)", "alg5", None),
        ("sqrt(p^2+p^j)", "lagrange", None),
        ("sqrt(1/p^(2*j)+1)", "alg4", None),
        ("-sqrt(1+(-p)^j)", "alg5", None),
        ("1/(1+(1+p^j)^(1/2))", "alg6", None),
        ("sqrt((1+p^j)/(1-p^j))", "lagrange", None),
        ("sqrt(1+2*5^j)", "alg5", Some(5)),
        ("sqrt(4-p^j)", "lagrange", Some((1 << 61) - 1)),
        ("sqrt(1000^2+p^j)", "alg5", None),
        ("(k*p+1+sqrt((k*p+1)^2+3*p^j))/p", "browkin1", Some(7)),
        ("sqrt(19)", "alg5", Some(5)),
    ] {
        let proposition = attempt(family, algorithm, prime, None).unwrap();
        assert!(try_members(family, algorithm, prime, &proposition, 200) > 3, "{proposition}");
    }
}

/// `SOAK_FACTOR` multiplies the number of families.
#[test]
fn the_cases_of_random_families_are_true() {
    let factor = std::env::var("SOAK_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    let (mut random, mut count) = (fastrand::Rng::with_seed(factor), 0);
    for _ in 0..12 * factor {
        let mut one_of = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let root = one_of(&[
            "1", "2", "3", "k", "p+1", "p-2", "p^j+1", "2*p^j-1", "p", "k*p+1", "k+1", "1/2", "k*p^j+2", "p^2-p^j",
        ]);
        let rest = format!(
            "{}{}",
            one_of(&["+", "-", "+2*", "-2*", "+4*", "-4*", "+3*", "+k*"]),
            one_of(&["p^j", "p^j", "p^(2*j)", "p^(j+1)", "p"])
        );
        let (added, divisor) = (one_of(&["0", "0", "1", root]), one_of(&["1", "1", "2", "-1", "p", "2*p^j"]));
        let (family, algorithm) = (format!("({added}+sqrt(({root})^2{rest}))/({divisor})"), one_of(&ALGORITHMS));
        let (other, prime) = (one_of(&ALGORITHMS), [None, None, None, Some(3), Some(7)][random.usize(..5)]);
        let proposition = match attempt(&family, algorithm, prime, None) {
            Err(Error::Refused(why)) if why.contains("no member") => continue,
            proposition => proposition.unwrap(),
        };
        count += try_members(&family, algorithm, prime, &proposition, 100);
        assert!(
            !proposition.to_latex().is_empty() && !proposition.to_string().contains("checker did not"),
            "{proposition}"
        );
        // A guess is seldom wrong, so it hardly tests the checker. The form of one case is wrong for most other members.
        let Some(case) = random.choice(proposition.cases()) else { continue };
        for algorithm in [algorithm, other] {
            let claimed = attempt(&family, algorithm, None, Some(&claim(&case.quotients, case.preperiod))).unwrap();
            try_members(&family, algorithm, None, &claimed, 100);
        }
    }
    assert!(count > 100);
}

#[test]
fn small_cases_are_merged_and_implied_conditions_are_dropped() {
    let conditions = |family, algorithm| {
        Vec::from_iter(proved(family, algorithm).cases().iter().map(|case| case.conditions.join(", ")))
    };
    assert_eq!(conditions("sqrt(1+p^j)", "alg6"), ["p >= 3, j >= 1"]);
    assert_eq!(conditions("sqrt(k^2+p^j)", "alg5"), ["j >= 1, k > 0, 2*k < p", "j >= 1, k < 0, -2*k < p"]);
    assert_eq!(conditions("k+sqrt(1+p^j)", "alg5"), ["p >= 3, j >= 1"]);
    assert_eq!(conditions("sqrt(k^2+c*p^j)", "alg5")[0], "j >= 1, k > 0, c != 0, 2*k < p, mod(2*k, abs(c)) == 0");
    let proposition = proved("sqrt(4-p^j)", "lagrange");
    assert_eq!(proposition.cases()[0].conditions, ["p >= 5", "j >= 3"]);
    assert!(proposition.open().is_empty());
}

#[test]
fn a_family_with_no_closed_form_ends_with_what_was_proved() {
    for (family, algorithm) in [("sqrt(1+3*p^j)", "alg5"), ("sqrt(p^(2*j)+6*p^j+1)", "lagrange")] {
        let proposition = proved(family, algorithm);
        assert!((1..10).contains(&proposition.open().len()), "{proposition}");
        assert!(try_members(family, algorithm, None, &proposition, 200) > 0);
    }
    let proposition = proved("sqrt(2+p^j)", "alg5");
    assert!(proposition.cases().is_empty() && proposition.open()[0].reason.contains("no square"), "{proposition}");
    assert!(proved("sqrt(p^j+p^(2*j))", "alg5").open()[0].reason.contains("write 2*j"));
}

#[test]
fn a_claim_gets_its_cases_and_its_least_counterexample() {
    let claimed = |family, algorithm, claim| {
        let proposition = attempt(family, algorithm, None, Some(claim)).unwrap();
        try_members(family, algorithm, None, &proposition, 100);
        let conditions = proposition.cases().iter().map(|case| case.conditions.join(", "));
        (Vec::from_iter(conditions).join("; "), proposition.to_json()["counterexample"].clone())
    };
    let is = |conditions: &str, counterexample| (conditions.to_owned(), counterexample);
    let root = "sqrt(k^2+p^j)";
    assert_eq!(
        claimed(root, "alg5", "[k, (2k/p^j, 2k)*]"),
        is("j >= 1, k > 0, 2*k < p", json!({"p": 3, "j": 1, "k": 2}))
    );
    assert_eq!(claimed(root, "alg5", "[abs(k), (2*abs(k)/p^j, 2*abs(k))*]").0, "j >= 1, 2*abs(k) < p");
    assert_eq!(claimed(root, "alg5", "[k, (2/p^j, 2)*]").0, "p >= 3, j >= 1, k == 1");
    let root = "sqrt(1+p^j)";
    assert_eq!(claimed(root, "alg5", "[1, 2/p^j, (2, 2/p^j, 2, 2/p^j)*]"), is("p >= 3, j >= 1", Value::Null));
    assert_eq!(claimed(root, "alg5", "[1, (2/p, 2)*]"), is("p >= 3, j == 1", json!({"p": 3, "j": 2})));
    assert_eq!(claimed(root, "alg5", "[1, (3/p^j, 2)*]"), is("", json!({"p": 3, "j": 2})));
    assert_eq!(claimed(root, "alg6", "[1, (2/p^j, 2)*]").0, "");
    // The claim is not defined at p = 5, although its fraction cancels.
    assert_eq!(claimed(root, "alg5", "[(p-5)/(p-5), (2/p^j, 2)*]"), is("p != 5, j >= 1", json!({"p": 5, "j": 1})));
    // It is true of every member that is tried, and false from p = 101.
    let (cases, counterexample) = claimed(root, "rule:if(m > p-100, sbar, tbar); tbar", "[1, (2/p^j, 2)*]");
    assert_eq!((cases.as_str(), &counterexample["p"]), ("p <= 97, j >= 1", &json!(101)));
}

#[test]
fn a_claim_for_a_few_negative_values_is_found_and_leaves_no_member_out() {
    let (family, claim) = ("sqrt(k^2+k*p^j)", Some("[0, 1, (2-p^j)/p^j, (-2, 2/p^j)*]"));
    assert_eq!(
        attempt(family, "cycle:tbar,sbar", None, claim).unwrap().cases()[0].conditions,
        ["p >= 3", "j >= 1", "k == -1"]
    );
    let (family, claim) = ("sqrt(1+k*p^j)/p", Some("[1/p, 2/(k*p^(j-1)), (2/p, 2/(k*p^(j-1)))*]"));
    assert!(try_members(family, "murru", None, &attempt(family, "murru", None, claim).unwrap(), 1000) > 0);
}

#[test]
fn the_proof_takes_no_letter_that_the_family_uses() {
    let latex = proved("sqrt(b^2+p^n)", "murru").to_latex();
    assert!(latex.contains(r"${\beta}_{\ell}$") && !latex.contains("_n") && !latex.contains(['@']), "{latex}");
    assert!(proved("sqrt(k^2+p^j)", "murru").to_latex().contains("$b_n$"));
}

#[test]
fn a_period_that_does_not_converge_is_marked() {
    assert!(proved("sqrt(1+p^j)", "cycle:tbar").to_string().contains("[(0)*], which does not converge"));
    assert!(!proved("sqrt(1+p^j)", "alg5").to_string().contains("converge"));
    let converges = |algorithm| proved("sqrt(1+p^j)", algorithm).to_json()["cases"][0]["converges"].as_bool();
    assert_eq!(["cycle:tbar", "alg5"].map(converges), [Some(false), Some(true)]);
}

#[test]
fn the_advice_to_double_the_exponent_comes_only_where_that_helps() {
    let advises = |family| attempt(family, "alg5", None, None).unwrap().to_string().contains("write 2*j");
    assert_eq!(["sqrt(k*p^j)", "sqrt(k*p)", "sqrt(k*p^(2*j+1))"].map(advises), [true, false, false]);
}

#[test]
fn what_the_method_cannot_take_is_refused_with_the_reason() {
    let long = format!("[({})*]", vec!["1"; limits::MAX_LENGTH + 1].join(","));
    for (family, algorithm, prime, claim, reason) in [
        ("sqrt(1+p^j)", "alg5", Some(2), None, "odd prime"),
        ("sqrt(1+p^j)", "ruban", None, None, "it takes browkin1"),
        ("sqrt(1+p^j)", "schneider", None, None, "it takes browkin1"),
        ("sqrt(1+p^j)", "universal", None, None, "it takes browkin1"),
        ("sqrt(1+p^j)", "cycle:sbar,t1", None, None, "it takes browkin1"),
        ("sqrt(1+p^j)", "rule:t + round(m - t)", None, None, "a rule must choose"),
        ("sqrt(1+p^j)", "rule:if(digit(0) > 0, s, t)", None, None, "a rule must choose"),
        ("sqrt(1+p^j)", "rule:if(m < v, s, t)", None, None, "a rule must choose"),
        ("sqrt(1+I*p^j)", "alg5", None, None, "`I` cannot stand"),
        ("sqrt(mod^2+p^j)", "alg5", None, None, "`mod` cannot stand"),
        ("sqrt(1+p^j)", "alg5", None, Some("[1, (1e7000, 2)*]"), "too long"),
        ("1/(1+p^j)", "alg5", None, None, "no square root"),
        ("sqrt(p^(2*j)+2*p^j+1)", "alg5", None, None, "no member"),
        ("sqrt(2+p^j)", "alg5", Some(5), None, "no member"),
        ("sqrt(1+p^j)+sqrt(1+p)", "alg5", None, None, "one square root"),
        ("sqrt(1+sqrt(1+p^j))", "alg5", None, None, "one square root"),
        ("(1+p^j)^(1/3)", "alg5", None, None, "one square root"),
        ("log(1+p^j)", "alg5", None, None, "one square root"),
        ("sqrt(1+2^j*p)", "alg5", None, None, "on a power of p"),
        ("sqrt(1+p^(j^2))", "alg5", None, None, "on a power of p"),
        ("sqrt(p^i+p^j)", "alg5", None, None, "only one variable"),
        ("sqrt(a+b+c+d*p)", "alg5", None, None, "3 variables"),
        ("sqrt(1+p^(25*j))", "alg5", None, None, "degree 24"),
        ("sqrt((1+p+p^j)^1000)", "alg5", None, None, "too large"),
        ("sqrt(1+p^j)", "alg5", None, Some("[1, 2/p^j]"), "no period"),
        ("sqrt(1+p^j)", "alg5", None, Some("[1, (2/q, 2)*]"), "`2/q`"),
        ("sqrt(1+p^j)", "alg5", None, Some("[1, (round(p/3), 2)*]"), "use only integers"),
        ("sqrt(1+p^j)", "alg5", None, Some(&long), "limit of 100"),
    ] {
        let error = attempt(family, algorithm, prime, claim).unwrap_err().to_string();
        assert!(error.contains(reason), "{family}, {algorithm}: {error}");
    }
}

#[test]
fn it_stops_when_asked() {
    let mut calls = 0;
    let result = prove("sqrt(4-p^j)", &"lagrange".parse().unwrap(), None, None, || {
        calls += 1;
        calls == 5
    });
    assert_eq!((result.unwrap_err(), calls), (padic_cf_core::Error::Interrupted.into(), 5));
}
