//! A number is refused, or prints as itself and expands to itself.
#![no_main]

use padic_cf_core::{Expansion, Number, Verdict};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let prime = padic_cf_fuzz::prime_for(text);
    let Ok(number) = Number::parse(text, &prime) else { return };
    let printed = number.to_string();
    // A longer one is slow in proportion, which teaches the fuzzer nothing.
    if printed.len() < 2000 {
        assert_eq!(Number::parse(&printed, &prime).as_ref(), Ok(&number), "{printed}");
        let algorithm = if prime.get() == 2 { "ruban" } else { "murru" }.parse().unwrap();
        assert_ne!(Expansion::new(&number, &algorithm, 4).unwrap().verify(), Ok(Verdict::Mismatch));
    }
});
