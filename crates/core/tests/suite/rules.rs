//! Rules as formulas and as code, against the built-in floor functions and the plain path.

use crate::common::{any_degree, digit_numbers, expand, jobs, number, primes, quotients, seeded};
use padic_cf_core::{
    Algorithm, BigRational, CompleteQuotient, Error, Expansion, Floor, Formula, Number, Result, Rule, plain,
};
use proptest::prelude::*;
use proptest::sample::select;

/// Each built-in floor function in simpler terms. `sreal` and `treal` need the real √D, which no formula has.
const SPELT: [(&str, &str); 12] = [
    ("s", "below(1) - if(p > 2 and 2*below(1) > p, p, 0)"),
    ("t", "below(0) - if(p > 2 and below(0) > 1/2, 1, 0)"),
    ("sbar", "s + p*round((m - s)/p)"),
    ("tbar", "t + round(m - t)"),
    ("bar", "if(v >= 0, sbar, tbar)"),
    ("s1", "if(abs(m - (s - p*sign(s))) < abs(m - s), s - p*sign(s), s)"),
    ("t1", "if(abs(m - t + sign(t)) < abs(m - t), t - sign(t), t)"),
    ("tsign", "if(digit(0) != 0, t, t - sign(t))"),
    ("ruban", "below(1)"),
    ("lagrange", "if(v >= 0 and -1/2 <= m <= 1/2, sbar, tbar)"),
    ("u", "t + if(abs(digit(0)) >= 2, sign(digit(0)), -digit(0))"),
    ("su", "s - (u - t)"),
];

const NEW_RULES: [&str; 4] = [
    "rule:s; if(abs(norm(t + 1)) < abs(norm(t)), t + 1, t)",
    "rule:s + p*digit(1); t",
    "rule:below(2); below(0) - 1; t + min(1, max(-1, floor(t*p), ceil(t)))",
    "rule:if(not v < 0 or digit(-1) == 0, s, t + (-1)^v)",
];

fn numbers(p: u64) -> impl Strategy<Value = String> {
    prop_oneof![4 => any_degree(p), 1 => digit_numbers(p)]
}

fn cycles() -> impl Strategy<Value = Algorithm> {
    let floor = select(Floor::CATALOGUE.iter().map(|entry| entry.1).collect::<Vec<_>>());
    prop::collection::vec(floor, 1..4).prop_map(|cycle| Algorithm::from_cycle(&cycle).unwrap())
}

struct BuiltIn(Floor);

impl Rule for BuiltIn {
    fn quotient(&self, alpha: &mut CompleteQuotient) -> Result<BigRational> {
        // By way of the number, as a Python function sees it.
        CompleteQuotient::with(&alpha.number()?, |alpha| alpha.floor(self.0))
    }
}

fn found(number: &Number, algorithm: &Algorithm, steps: u64) -> (padic_cf_core::Outcome, Vec<padic_cf_core::Term>) {
    let expansion = Expansion::new(number, algorithm, steps).unwrap();
    (expansion.outcome(), expansion.terms().collect())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_cycle_is_the_same_by_names_by_formulas_and_by_code((number, cycle) in jobs(primes(), numbers, cycles()), steps in 0..40u64) {
        let (outcome, terms) = found(&number, &cycle, steps);
        let names: Vec<_> = cycle.cycle().iter().map(Floor::to_string).collect();
        let spelt = names.iter().map(|name| SPELT.iter().find(|entry| entry.0 == name).map_or(name.as_str(), |entry| entry.1));
        let code = cycle.cycle().iter().map(|&floor| Box::new(BuiltIn(floor)) as Box<dyn Rule>).collect();
        for algorithm in [
            Algorithm::from_formulas(&names.iter().map(String::as_str).collect::<Vec<_>>()).unwrap(),
            Algorithm::from_formulas(&spelt.collect::<Vec<_>>()).unwrap(),
            Algorithm::from_rules("code", code).unwrap(),
        ] {
            let (our_outcome, ours) = found(&number, &algorithm, steps);
            // Only the built-in algorithm is known to have positive quotients.
            prop_assert!(our_outcome == outcome || outcome.status() == "aperiodic", "{algorithm}: {our_outcome}");
            // A formula may read a digit of a disc that cannot change its value.
            let spare = usize::from(number.known_below().is_some());
            prop_assert!(terms.starts_with(&ours) && terms.len() <= ours.len() + spare, "{algorithm}");
        }
    }

    #[test]
    fn new_rules_agree_with_the_plain_path((number, algorithm) in jobs(primes(), numbers, crate::common::named(&NEW_RULES)), steps in 0..40u64) {
        prop_assert_eq!(found(&number, &algorithm, steps), plain::expand(&number, &algorithm, steps).unwrap());
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_text_is_refused_or_reads_back_from_its_name_and_its_tree(
        text in r"([ \n]?(m|p|v|T|[0-3]|0\.5|\(m-t\)|\(not v\)|v\(t\)|if\(v,m,2\)|\(m<p\))([-+*/^<²] ?| and | or |>=|-|\PC)?){1,5}",
    ) {
        let Ok(algorithm) = Algorithm::from_formulas(&[&text]) else { return Ok(()) };
        prop_assert_eq!(algorithm.name().parse(), Ok(algorithm.clone()));
        let value = |text: &str| {
            let formula = Formula::parse(text).unwrap();
            CompleteQuotient::with(&number("19/15", 5), |alpha| formula.quotient(alpha)).ok()
        };
        prop_assert_eq!(value(&Formula::parse(&text)?.tree().to_string()), value(&text));
    }
}

#[test]
fn a_long_period_has_the_same_cap_under_a_formula() {
    let formula = "rule:s + p*round((m - s)/p); t + round(m - t)";
    for cap in [9162, 9163] {
        assert_eq!(expand("sqrt(354)", 29, formula, cap).outcome(), expand("sqrt(354)", 29, "alg5", cap).outcome());
    }
    assert_eq!(expand("sqrt(354)", 29, formula, 9163).outcome().lengths(), Some((9157, 6)));
}

#[test]
fn a_failure_names_the_number_the_step_alpha_and_the_value() {
    let failure = |text, rule: &str, steps| Expansion::new(&number(text, 5), &rule.parse().unwrap(), steps).err();
    let message = failure("sqrt(19)", "rule:s; 1/3", 10).unwrap().to_string();
    assert!(
        message.contains("on sqrt(19) in Q_5 at step 1, where α = (2+sqrt(19))/15: its value 1/3 is no floor"),
        "{message}"
    );
    assert_eq!(failure("sqrt(19)", "rule:s; 1/3", 1), None);
    for (text, rule, cause) in [
        ("log(6)", "rule:s; s; 0", "at step 2"),
        ("root(x^3-2)", "rule:s + 1/m", "division by zero"),
        ("0", "rule:p^v", "v is infinite"),
        ("7/3", "rule:s + 10^10^10", "past the limit"),
        ("7/3", "rule:below(10^9)", "past the limit"),
        ("7/3", "rule:s + v(t) - v(t)", "v is infinite"),
        ("7/3", "rule:s + mod(m, 2)", "write x - n*floor(x/n)"),
        ("7/3", "rule:s + mod(1, -2)", "a positive integer n"),
        ("7/3", "rule:s + mod(1, 0)", "a positive integer n"),
        ("7/3", "rule:digit(1/2)", "must be an integer"),
        ("sqrt(19)", "rule:s + p*norm(1/(10^200000 + 1))^9", "past the limit"),
    ] {
        let message = failure(text, rule, 1000).unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(quotients(&expand("0", 5, "rule:if(v > 10^100, 0, 1/0)", 9)), ["0"]);
}

#[test]
fn a_bad_formula_is_refused_with_its_remedy() {
    for (rule, remedy) in [
        ("rule:tbra", "did you mean `tbar`?"),
        ("rule:rond(m)", "did you mean `round`?"),
        ("rule:if(v = 0, s, t)", "write =="),
        ("rule:if(v > 0, s)", "takes 3 arguments"),
        ("rule:s if v >= 0 else t", "if(v >= 0, s, t)"),
        ("rule:v >= 0 ? s : t", "if(v >= 0, s, t)"),
        ("rule:s, t", "put `;` between"),
        ("rule:|m|", "abs(x)"),
        ("rule:√2", "rationals only"),
        ("rule:", "at least one"),
        ("rule:sbar tbar", "put `;` between formulas, or * between factors"),
        ("rule:t + round(m - t) s", "put `;` between formulas"),
        ("rule:below(1) below(0)", "put `;` between formulas"),
        ("rule:sbar\ntbar", "a second line starts here; put `;` between formulas"),
        ("rule:s + p\r\n(t + 1)", "a second line"),
        ("rule:s\n-round(t - m) + t", "a second line"),
        ("rule:t(m)", "takes no argument"),
        ("rule:s + P", "write m for P/Q, and p for the prime"),
        ("rule:t + p//4", "write floor(a/b) for the whole part, or a/b"),
        ("rule:t + round(m/2p)", "write a/(b*c), or a/b*c"),
        ("rule:s + p^2v", "write a^(2*b), or a^2*b"),
        ("rule:s - 2^p(v + 1)", "write a^(2*b), or a^2*b"),
        ("rule:t + Round[m - t]", "takes halves to even"),
        ("rule:t + m - {m}", "x - floor(x)"),
        ("rule:t + p % 4", "write mod(x, n)"),
        ("rule:t + p mod 4", "write mod(x, n)"),
        ("rule:t + mod(p)", "`mod` takes 2 arguments, and has 1"),
        ("rule:if(v >= 0 && m > 0, s, t)", "write `and`"),
        ("rule:if(v >= 0 || m > 0, s, t)", "write `or`"),
        ("rule:sbar # mine", "holds no comment"),
        ("rule:if(v(α) < 0, t, s)", "write v for its valuation"),
        ("rule:if(val(t) < 0, t, s)", "v(x) for that of x"),
        ("rule:s̄", "write sbar"),
        ("rule:if(v > 0, s", "expected `)`"),
    ] {
        let message = rule.parse::<Algorithm>().unwrap_err().to_string();
        assert!(message.contains(remedy) && !message.contains("Root"), "{rule}: {message}");
    }
    let aimed: Algorithm = "rule:t + round(m)".parse().unwrap();
    assert!(matches!(aimed.check(&number("log(6)", 5)), Err(Error::NeedsTrace { .. })));
}

/// The value of a formula at 19/15 in Q₅, where s = t = −2/5 and v = −1.
fn value(formula: &str) -> String {
    let formula = Formula::parse(formula).unwrap();
    CompleteQuotient::with(&number("19/15", 5), |alpha| formula.quotient(alpha)).unwrap().reduced().to_string()
}

#[test]
fn a_formula_has_the_value_that_its_author_meant() {
    for (formula, expected) in [
        ("t", "-2/5"),
        ("v(t)", "-1"),
        ("V (50/3)", "2"),
        ("v(m - s)", "1"),
        ("v(10^30/m)", "31"),
        ("v*(t)", "2/5"),
        ("2v(25)", "4"),
        ("v(0) > 10^100 and v(0) == v(0) + t and v(0)/2 < v(0) < 2v(0) and -v(0) < v", "1"),
        ("min(v(0), 3) + 1/v(0)", "3"),
        ("mod(p, 4)", "1"),
        ("mod(-7, p)", "3"),
        ("mod(15m, 30/3)", "9"),
        ("mod(10^30 + 1, 7)", "2"),
        ("2p", "10"),
        ("p(m+1)", "34/3"),
        ("p round(m)", "5"),
        ("2p^2 t", "-20"),
        ("p²t + p^{2}t + Abs[v]", "-19"),
        ("(p - 1) t", "-8/5"),
        ("(t + 1)(v - 1)", "-6/5"),
        (r"\frac{m}{p^{2}}", "19/375"),
        ("T + ROUND(M - T)", "8/5"),
        ("t\n  + round(m\n - t)\n  - 1;\n", "3/5"),
        ("v < 0\nand t -\n1", "-7/5"),
    ] {
        assert_eq!(value(formula), expected, "{formula}");
    }
    let by_valuation = expand("sqrt(19)", 5, "rule:if(v(t) < 0, t, s)", 30);
    assert_eq!(quotients(&by_valuation), quotients(&expand("sqrt(19)", 5, "rule:if(v < 0, t, s)", 30)));
}

#[test]
fn a_stored_definition_tells_whether_it_was_misread() {
    for definition in ["rule:s; if(v(t) < 0, t, s)", "rule:t + v (1)", "rule:sbar tbar", "rule:t + floor(p//4)"] {
        assert!(Formula::was_misread(definition), "{definition}");
    }
    for definition in ["sbar,tbar", "code:v(t)", "rule:if(v < 0, t, s); t + p round(m) + v*(1)"] {
        assert!(!Formula::was_misread(definition), "{definition}");
    }
}

#[test]
fn a_parameter_is_one_value_wherever_it_stands() {
    let bind = |formula: &str, parameters: &[(&str, &str)]| {
        let parameters: Vec<_> = parameters.iter().map(|(name, value)| (*name, value.parse().unwrap())).collect();
        Formula::bind(&[formula], &parameters).map(|formulas| formulas.join("; ")).unwrap_or_else(|e| e.to_string())
    };
    let bound = "if(v >= 0 and abs(m) <= c, sbar, tbar)";
    assert_eq!(bind(bound, &[("c", "1/2")]), bound.replace(" c", " 1/2"));
    assert_eq!(bind("s + p*c; ceil(C)", &[("c", "1"), ("C", "2")]), "s + p*1; ceil(2)");
    for (formula, c, expected) in [
        ("1/c", "2/3", "3/2"),
        ("c^2", "-2", "4"),
        ("-c^2", "-2/3", "-4/9"),
        ("2^c^c", "-1", "1/2"),
        ("1 - c", "-2", "3"),
        ("2c(p + 1)", "1/4", "3"),
        ("1/c", "-3/100000000000000000000", "-100000000000000000000/3"),
    ] {
        assert_eq!(value(&bind(formula, &[("c", c)])), expected, "{formula}");
    }
    for (names, cause) in [
        (&["c", "d"][..], "`d`: the rule does not use it"),
        (&["c", "c"], "given twice"),
        (&["c", "M"], "`M`: that name has a meaning"),
        (&["c", "round"], "has a meaning"),
        (&["c", "or"], "has a meaning"),
        (&["c", "2c"], "a name is a letter"),
        (&["d"], "unknown name `c`"),
    ] {
        let message = bind(bound, &names.iter().map(|name| (*name, "1")).collect::<Vec<_>>());
        assert!(message.contains(cause), "{message}");
    }
}
