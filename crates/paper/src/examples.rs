//! The worked examples.

use num_traits::Zero;
use padic_cf_core::{BigRational, ContinuedFraction, Expression, Prime, Steps};

use crate::{Ledger, Result, STEPS, expand, listed, written};

fn value(fraction: &str, p: u64) -> Result<String> {
    let value = fraction.parse::<ContinuedFraction>()?.value(&Prime::new(p)?)?;
    Ok(value.map_or("no limit".into(), |value| value.to_string()))
}

/// The first balanced digits of a rational in Q_5, each the floor s of what is left.
fn digits(number: &str, count: usize) -> Result<String> {
    let (five, mut rest) = (BigRational::from_integer(5.into()), number.parse::<Expression>()?.to_rational()?);
    rest /= five.pow(Prime::new(5)?.valuation(&rest).unwrap_or(0) as i32);
    let mut digits = Vec::new();
    for _ in 0..count {
        let digit = expand(&rest.to_string(), 5, "browkin1", 1)?
            .terms()
            .next()
            .map_or(BigRational::zero(), |term| term.quotient);
        rest = (rest - &digit) / &five;
        digits.push(digit);
    }
    Ok(listed(digits))
}

fn complete_quotients(algorithm: &str, count: usize) -> Result<String> {
    let expansion = expand("973/234", 5, algorithm, STEPS)?;
    let steps = Steps::new(expansion.number(), expansion.algorithm())?;
    Ok(listed(steps.skip(1).take(count).map(|step| BigRational::new(step.p, step.q))))
}

pub fn rationals(ledger: &mut Ledger) -> Result {
    ledger.heading("Examples 1 and 3: 973/234 in Q_5")?;
    for (number, printed) in [("973/234", "2, -1, -2"), ("234/505", "-1, 2, -2"), ("-101/34", "1, 2")] {
        ledger.claim(format!("the first digits of {number}"), printed, digits(number, printed.split(',').count())?)?;
    }
    let printed = "[2, 4/5, -4, 7/5, -4, 3/5]";
    for algorithm in ["alg4", "alg5"] {
        ledger.claim(algorithm, printed, written("973/234", 5, algorithm)?)?;
    }
    ledger.claim("the value of that fraction", "231/74", value(printed, 5)?)?;
    ledger.claim("the complete quotients of alg6", "234/505, -101/34, 34", complete_quotients("alg6", 3)?)?;
    ledger.claim("alg6", "[2, -4/5, -3, 34]", written("973/234", 5, "alg6")?)?;

    ledger.heading("Example 2: rationals in Q_71")?;
    for algorithm in ["alg4", "alg5", "browkin2", "murru"] {
        ledger.claim(format!("103/21 by {algorithm}"), "[-12, -10/71, 5]", written("103/21", 71, algorithm)?)?;
    }
    let ours = "[12683, 19/71, 4, -23/71, 40, -20/71, -8, 34/71, 13, -18/71, 11, 18/71, -26, 3/71]";
    let theirs = "[-26, -15/71, -1, -3/71, -29, 5/71, 31, -19/71, 1, -22/71, 16, 35/71, 26, -8/71, 16, 47/71, -1]";
    for (length, printed) in [(14, ours), (17, theirs)] {
        ledger.claim(
            format!("the value of the {length} printed terms"),
            "1309328571134/235713135135",
            value(printed, 71)?,
        )?;
    }
    let number = value(ours, 71)?;
    for (algorithm, printed) in [("alg4", ours), ("alg5", ours), ("browkin2", theirs), ("murru", theirs)] {
        ledger.claim(format!("{number} by {algorithm}"), printed, written(&number, 71, algorithm)?)?;
    }
    Ok(())
}

/// D, p, the algorithm, the cap, and the printed pre-period and period.
type Lengths = (u64, u64, &'static str, u64, Option<(u64, u64)>);

const LENGTHS: &[Lengths] = &[
    (19, 5, "browkin2", 1000, None),
    (19, 5, "murru", STEPS, Some((1, 20))),
    (19, 5, "alg5", STEPS, Some((1, 6))),
    (19, 5, "alg6", STEPS, Some((11, 4))),
    (235032571341, 5, "murru", STEPS, None),
    (235032571341, 5, "alg5", STEPS, Some((71, 810))),
    (235032571341, 5, "alg6", STEPS, Some((213, 1986))),
    (354, 29, "browkin2", STEPS, None),
    (354, 29, "murru", STEPS, None),
    (354, 29, "alg5", STEPS, Some((6, 9157))),
    (215, 67, "alg5", STEPS, Some((1, 2))),
    (215, 67, "alg6", STEPS, Some((1, 18))),
    (252502352, 31, "alg5", STEPS, None),
    (252502352, 31, "alg6", STEPS, Some((292, 528))),
];

const EXPANSIONS: &[(u64, u64, &str, &str)] = &[
    (
        19,
        5,
        "murru",
        "[2, (-2/5, 2, 1/5, -2, -2/5, -12/5, 2/5, -2, 8/25, 2, 1/5, -1, -2/5, -8/5, 2/5, -2, 12/25, 2, 2/5, -1)*]",
    ),
    (19, 5, "alg5", "[2, (3/5, -2, 1/5, -3, 2/5, -1)*]"),
    (215, 67, "alg5", "[9, (9/67, 18)*]"),
    (
        215,
        67,
        "alg6",
        "[9, (9/67, 9, 15, -28/67, -2, -13, -50/67, 3, 4, -9/67, -9, -15, -28/67, 2, 13, 50/67, -3, -4)*]",
    ),
    (4518, 67, "alg5", "[30, (16/67, 6, -9/67, 58, 3/67, -14, 97/67, 32, 3/67, -18, 29/67, 6, -7/67, 194)*]"),
    (4518, 67, "alg6", "[30, (16/67, -4, -20, 32/67, -2, -40)*]"),
];

pub fn square_roots(ledger: &mut Ledger) -> Result {
    ledger.heading("Section 4: lengths of the square roots")?;
    for &(d, p, algorithm, steps, printed) in LENGTHS {
        let describe = |lengths: Option<(u64, u64)>| match lengths {
            Some((preperiod, period)) => format!("pre-period {preperiod}, period {period}"),
            None => format!("no period within {steps} steps"),
        };
        let expansion = expand(&format!("sqrt({d})"), p, algorithm, steps)?;
        ledger.claim(
            format!("sqrt({d}) in Q_{p} by {algorithm}"),
            describe(printed),
            describe(expansion.outcome().lengths()),
        )?;
        let repeat = Steps::new(expansion.number(), expansion.algorithm())?.first_repeat(100)?;
        if let Some((first, again)) =
            repeat.filter(|(first, again)| (again - first) % expansion.algorithm().cycle().len() as u64 != 0)
        {
            ledger.note(format!(
                "complete quotient {first} returns {} steps later, at another position",
                again - first
            ))?;
        }
    }

    ledger.heading("Section 4: quotients of the square roots")?;
    for &(d, p, algorithm, printed) in EXPANSIONS {
        ledger.claim(
            format!("sqrt({d}) in Q_{p} by {algorithm}"),
            printed,
            written(&format!("sqrt({d})"), p, algorithm)?,
        )?;
    }
    let terms: Vec<_> = expand("sqrt(19)", 5, "alg6", STEPS)?.terms().map(|term| term.quotient).collect();
    let shown = format!("{}, ..., {}", listed(terms.iter().take(4)), listed(terms.iter().skip(10).take(5)));
    ledger.claim(
        "sqrt(19) in Q_5 by alg6, terms 0-3 and 10-14",
        "2, 3/5, -4, -2, ..., -6/5, 1, -2, 1/25, 14/5",
        shown,
    )?;
    ledger.claim("the number that Example 5 takes first", "sqrt(135)", value("[9, (9/67, 18)*]", 67)?)
}
