//! A list of quotients is refused, or reads back from every notation, and so does its value.
#![no_main]

use padic_cf_core::{ContinuedFraction, Notation, Number};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(fraction) = text.parse::<ContinuedFraction>() else { return };
    if fraction
        .terms()
        .map(|term| term.quotient.numer().bits() + term.quotient.denom().bits() + term.numerator.bits())
        .sum::<u64>()
        > 20_000
    {
        return;
    }
    for notation in [Notation::Text, Notation::Latex, Notation::Sage, Notation::Gp] {
        let printed = fraction.display(notation).to_string();
        assert_eq!(printed.parse().as_ref(), Ok(&fraction), "{printed}");
    }
    let prime = padic_cf_fuzz::prime_for(text);
    if let Some(value) = fraction.value(&prime).unwrap() {
        assert_eq!(Number::parse(&value.to_string(), &prime), Ok(value));
    }
    fraction.merge_zeros().real_value(3).unwrap();
});
