//! False cases that the checker must reject, and for each of the six checks one that only that check rejects.

use padic_cf_core::{Number, Prime, Terms};

use super::*;

struct Claim {
    family: &'static str,
    algorithm: &'static str,
    conditions: &'static str,
    head: &'static str,
    period: &'static str,
    /// The hint for check 2.
    root: &'static str,
}

const TRUE: Claim = Claim {
    family: "sqrt(1-4*p^j)",
    algorithm: "alg5",
    conditions: "p >= 5; j >= 1",
    head: "1",
    period: "(p^j-1)/(2*p^j); 2*(1-2*p^j)/p^j; (p^j-1)/(2*p^j); 2",
    root: "1",
};

fn list(text: &str) -> Vec<String> {
    text.split(';').filter(|item| !item.is_empty()).map(|item| item.trim().into()).collect()
}

impl Claim {
    fn problem(&self) -> Problem {
        Problem::new(self.family, &self.algorithm.parse().unwrap()).unwrap()
    }

    fn region(&self, conditions: &str) -> Region {
        Region::new(&Vec::from_iter(list(conditions).iter().map(|text| parse(&self.problem(), text).unwrap())))
    }

    fn read(&self, region: &Region, text: &str) -> Polynomial {
        region.polynomial(&parse(&self.problem(), text).unwrap()).unwrap()
    }

    fn case(&self) -> Case {
        let quotients = [list(self.head), list(self.period)].concat();
        Case { conditions: list(self.conditions), preperiod: list(self.head).len(), quotients }
    }

    fn whole(&self) -> Plan {
        Plan::Check(self.read(&self.region(""), self.root))
    }

    fn is_accepted_by(&self, plan: &Plan) -> bool {
        check(&self.problem(), &self.case(), plan).is_ok()
    }

    fn is_accepted(&self) -> bool {
        self.is_accepted_by(&self.whole())
    }

    /// The numbers of the checks that fail, when each is made alone. Where a later one needs what an earlier one failed
    /// to give, it takes that from the members that also meet `generic`.
    fn failures(&self, generic: &str) -> Vec<usize> {
        let (problem, case) = (self.problem(), self.case());
        let (region, generic) = (self.region(self.conditions), self.region(&format!("{};{generic}", self.conditions)));
        let form = Form {
            quotients: Vec::from_iter(case.quotients.iter().map(|b| self.read(&region, b))),
            preperiod: case.preperiod,
        };
        let (number, root) = (region.quadratic(&problem.tree).unwrap().unwrap(), self.read(&region, self.root));
        let on =
            |region| Checker { region, choices: &problem.choices, form: &form, leading: &number.multiplier * &root };
        let (checker, returned) = (on(&region), on(&region).state_returns(&number.state));
        let as_written = || {
            form.quotients.iter().scan(number.state.clone(), |state, b| Some(std::mem::replace(state, state.after(b))))
        };
        let states = returned.clone().map_or_else(|_| as_written().collect(), |found| found.0);
        let gains = on(&generic).valuations(&states).unwrap();
        // With every digit right, only the kind of each step is left for check 6 to read.
        let generous = vec![Valuation::ONE; gains.len()];
        let mut steps =
            checker.digits_agree(&states, &gains).or_else(|_| checker.digits_agree(&states, &generous)).unwrap();
        let passes = [
            returned.is_ok(),
            checker.root_is_known(&number, &root).is_ok(),
            checker.quotients_are_integral().is_ok(),
            checker.valuations(&states).is_ok(),
            checker.digits_agree(&states, &gains).is_ok(),
            checker.inequalities_hold(&mut steps).is_ok(),
        ];
        (1..=6).filter(|number| !passes[number - 1]).collect()
    }

    /// The claim is false at this member, by the engine, and only this check stands in its way.
    #[track_caller]
    fn assert_only(&self, check: usize, generic: &str, p: u64, j: u32) {
        let (region, case) = (self.region(&format!("{}; p == {p}; j == {j}", self.conditions)), self.case());
        assert!(!region.is_empty());
        let number = Number::parse(&self.family.replace('j', &j.to_string()), &Prime::new(p).unwrap()).unwrap();
        let form = Form { quotients: case.quotients, preperiod: case.preperiod };
        let mut terms = Terms::new(&number, &self.algorithm.parse().unwrap()).unwrap().take(30).enumerate();
        assert!(terms.any(|(n, term)| Polynomial::from(term.quotient) != self.read(&region, form.at(n))));
        assert_eq!(self.failures(generic), [check]);
        assert!(!self.is_accepted());
    }
}

#[test]
fn a_true_case_is_accepted_and_any_change_is_rejected() {
    assert!(TRUE.is_accepted() && TRUE.failures("").is_empty());
    for conditions in ["p >= 3; j >= 1", "", "p != 5", "p^j >= 5", "mod(p, 4) == 3", "p >= 5 or j >= 1", "3 <= p <= 7"]
    {
        assert!(!Claim { conditions, ..TRUE }.is_accepted(), "{conditions}");
    }
    for algorithm in ["alg6", "murru", "browkin1", "browkin2", "lagrange", "cycle:tbar,sbar"] {
        assert!(!Claim { algorithm, ..TRUE }.is_accepted(), "{algorithm}");
    }
    for family in ["sqrt(1-2*p^j)", "sqrt(1+4*p^j)", "-sqrt(1-4*p^j)", "sqrt(1-4*p^(2*j))", "sqrt(4-16*p^j)/2+1"] {
        assert!(!Claim { family, ..TRUE }.is_accepted(), "{family}");
    }
    for root in ["-1", "2", "1+p", "p", "0", "1/p"] {
        assert!(!Claim { root, ..TRUE }.is_accepted(), "{root}");
    }
    let (problem, case) = (TRUE.problem(), TRUE.case());
    for (index, quotient) in case.quotients.iter().enumerate() {
        for (place, digit) in quotient.char_indices().filter(|(_, c)| c.is_ascii_digit()) {
            let mut changed = case.clone();
            changed.quotients[index].replace_range(place..=place, &char::from(digit as u8 + 2).to_string());
            assert!(check(&problem, &changed, &TRUE.whole()).is_err(), "{changed:?}");
        }
    }
    for preperiod in [0, 2, 5] {
        assert!(check(&problem, &Case { preperiod, ..case.clone() }, &TRUE.whole()).is_err());
    }
}

#[test]
fn a_plan_must_take_in_every_member() {
    let split = |conditions: &str| Plan::Split(list(conditions).into_iter().map(|one| (one, TRUE.whole())).collect());
    assert!(
        TRUE.is_accepted_by(&split("p == 5; p >= 7")) && TRUE.is_accepted_by(&split("mod(p, 3) == 1; mod(p, 3) == 2"))
    );
    for conditions in
        ["", "p >= 7", "j >= 2", "p == 5; p >= 11", "mod(p, 5) == 1; mod(p^j, 5) == 2", "p >= 5 and j >= 2"]
    {
        assert!(!TRUE.is_accepted_by(&split(conditions)), "{conditions}");
    }
    // p = 3 is in neither class.
    assert!(!Claim { conditions: "", ..TRUE }.is_accepted_by(&split("mod(p, 3) == 1; mod(p, 3) == 2")));
}

#[test]
fn conditions_on_parameters_are_needed_as_printed() {
    let general =
        Claim { family: "sqrt(k^2+c*p^j)", conditions: "", head: "k", period: "2*k/(c*p^j); 2*k", root: "k", ..TRUE };
    let accepts = |conditions| Claim { conditions, ..general }.is_accepted();
    assert!(accepts("k > 0; c > 0; 2*k < p; mod(2*k, c) == 0"));
    for conditions in [
        "k > 0; c > 0; 2*k < p",
        "k > 0; c > 0; k < p; mod(2*k, c) == 0",
        "k > 0; c > 0; 2*k < p+2; mod(2*k, c) == 0",
        "k > 0; c > 0; 2*k < p^j; mod(2*k, c) == 0",
        "k > 0; c > 0; 2*k < p; mod(4*k, c) == 0",
        "k > 0; c > 0; 2*k < p; mod(2*k, c) == 1",
        "k > 0; c > 0; 2*k < p; mod(2*k, c) != 0",
        "k != 0; c > 0; 2*abs(k) < p; mod(2*k, c) == 0",
    ] {
        assert!(!accepts(conditions), "{conditions}");
    }
}

#[test]
fn only_check_1_rejects_a_right_beginning_that_does_not_repeat() {
    let claim = Claim { family: "sqrt(1+p^j)", algorithm: "alg6", head: "", period: "1; 2/p^j; 1", ..TRUE };
    claim.assert_only(1, "", 5, 1);
}

#[test]
fn only_check_2_rejects_the_other_root() {
    let family = "(3+sqrt(9+4*p^(2*j)))/(2*p^j)";
    let claim = Claim { family, algorithm: "browkin1", head: "", period: "3/p^j", root: "3", ..TRUE };
    claim.assert_only(2, "", 5, 1);
    assert!(Claim { conditions: "p >= 7", ..claim }.is_accepted());
}

#[test]
fn only_check_3_rejects_a_quotient_with_another_denominator() {
    let claim = Claim { family: "sqrt(1+3*p^j)", period: "2/(3*p^j); 2", ..TRUE };
    claim.assert_only(3, "", 5, 2);
}

#[test]
fn only_check_4_rejects_a_valuation_that_a_small_exponent_changes() {
    // The second quotient has valuation −j, except that it is zero for j = 1.
    let family = "1+1/(1/p^j-1/p+2*p^j/(1+sqrt(1+4*p^(2*j))))";
    let claim = Claim { family, algorithm: "browkin1", head: "1; 1/p^j-1/p", period: "1/p^j", ..TRUE };
    claim.assert_only(4, "j >= 2", 5, 1);
    assert!(Claim { conditions: "j >= 2", ..claim }.is_accepted());
}

#[test]
fn only_check_5_rejects_a_quotient_that_lacks_a_digit() {
    // Every inequality of s holds, but each second quotient is t.
    let claim = Claim { family: "sqrt(1+p^j)", algorithm: "browkin1", period: "2/p^j; 2", ..TRUE };
    claim.assert_only(5, "", 5, 1);
}

#[test]
fn only_check_6_rejects_a_quotient_that_is_too_large() {
    let claim = Claim { family: "sqrt(1+p^j)", algorithm: "murru", conditions: "p >= 3", period: "2/p^j; 2", ..TRUE };
    claim.assert_only(6, "", 3, 2);
    assert!(Claim { conditions: "p >= 5", ..claim }.is_accepted());
}

#[test]
fn a_tie_goes_to_the_quotient_further_from_zero() {
    let claim = Claim { family: "(1+sqrt(1+4*p^j))/2", algorithm: "cycle:tbar", head: "", period: "1; 1/p^j", ..TRUE };
    assert!(claim.is_accepted());
    assert_eq!(Claim { period: "0; 0", ..claim }.failures(""), [6]);
}

#[test]
fn a_state_cannot_return_to_the_opening_of_algorithm_4() {
    let family = "(p^j+1+sqrt((p^j+1)^2+4*p^(2*j)))/(2*p^j)";
    let claim = Claim { family, head: "", period: "(p^j+1)/p^j", ..TRUE };
    assert!(Claim { algorithm: "cycle:sbar", ..claim }.is_accepted());
    assert!(!Claim { algorithm: "alg4", ..claim }.is_accepted());
}

#[test]
fn a_small_exponent_can_put_another_term_of_the_radicand_lowest() {
    let family = "(p^3-p^j+sqrt((p^3-p^j)^2+4*p^(4*j)))/(2*p^(2*j))";
    let claim = Claim { family, algorithm: "browkin1", head: "", period: "(p^3-p^j)/p^(2*j)", root: "p^3", ..TRUE };
    assert!(Claim { conditions: "j >= 4", ..claim }.is_accepted());
    assert!(!Claim { conditions: "j >= 2", ..claim }.is_accepted());
}

#[test]
fn the_checker_imports_neither_the_search_nor_the_writers() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/closed_form/check")).unwrap() {
        let (path, forbidden) = (entry.unwrap().path(), ["search", "write"].map(|module| format!("{module}::")));
        let source = std::fs::read_to_string(&path).unwrap();
        assert!(!forbidden.iter().any(|module| source.contains(module)), "{path:?}");
    }
}
