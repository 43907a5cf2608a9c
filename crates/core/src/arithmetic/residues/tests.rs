use super::{Dividing, Residues, WordResidues};
use crate::arithmetic::prime::Prime;

fn agrees_with_division(residues: &impl WordResidues) {
    let (p, dividing) = (residues.p(), Dividing::new(residues.p()));
    let offsets = (0..p.min(1 << 16)).chain([p / 2, p / 2 + 1].map(|offset| offset.min(1 << 61)));
    for x in offsets.flat_map(|offset| [offset, (1 << 62) - 1 - offset, offset - (1 << 62)]) {
        for (unit, e) in [(1, 1), ((1 << 62) - 57, 1), (-101, if p < 1 << 20 { 3 } else { 0 })] {
            let fraction = residues.fraction(x, unit, residues.inverse(residues.residue(unit)), e).unwrap();
            let inverse = dividing.inverse(dividing.residue(unit.into()));
            let expected = dividing.fraction(x.into(), unit.into(), inverse, e).unwrap();
            assert_eq!((fraction.sum, fraction.rest.into()), (expected.sum, expected.rest), "{x}/{unit} modulo {p}");
        }
        assert_eq!(residues.is_zero(residues.residue(x)), x % p == 0);
        if p != 2 && x % p != 0 {
            let root = crate::arithmetic::field::Field(p as u64).sqrt(x.rem_euclid(p) as u64);
            assert_eq!(residues.sqrt(x), root.map(|root| root as i64));
        }
    }
}

#[test]
fn digits_are_right_up_to_the_largest_words_held() {
    for p in [2, 3, 5, 7, 31, 127, 8191, 16381, 65521, 65537, 1_000_000_007, 9_223_372_036_854_775_783] {
        with_residues!(Prime::new(p).unwrap(), |residues| agrees_with_division(residues));
    }
}
