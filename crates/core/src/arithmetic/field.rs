//! Arithmetic modulo a prime below 2^63.

/// The field with this many elements. Elements are residues in 0..p.
#[derive(Clone, Copy)]
pub(crate) struct Field(pub u64);

impl Field {
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b) % self.0
    }

    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.0 - b)
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        match a.checked_mul(b) {
            Some(product) => product % self.0,
            None => (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64,
        }
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    pub fn inverse(self, unit: u64) -> u64 {
        let (mut a, mut b, mut u, mut v) = (self.0 as i64, unit as i64, 0i64, 1i64);
        while b != 0 {
            (a, b, u, v) = (b, a % b, v, u - a / b * v);
        }
        u.rem_euclid(self.0 as i64) as u64
    }

    /// The smaller square root of a unit, by Tonelli and Shanks.
    pub fn sqrt(self, unit: u64) -> Option<u64> {
        let p = self.0;
        let mut order = (p - 1).trailing_zeros();
        let odd = (p - 1) >> order;
        let half_power = self.pow(unit, odd / 2);
        let mut root = self.mul(half_power, unit);
        let mut error = self.mul(half_power, root);
        // Euler's criterion, from the power `odd` of a unit.
        let is_square = |power| self.pow(power, (p - 1) / odd / 2) == 1;
        if !is_square(error) {
            return None;
        }
        if error != 1 {
            let mut generator = (2..p).map(|x| self.pow(x, odd)).find(|&power| !is_square(power))?;
            while error != 1 {
                let error_order = (1..order).find(|&k| self.pow(error, 1 << k) == 1)?;
                let correction = self.pow(generator, 1 << (order - error_order - 1));
                generator = self.mul(correction, correction);
                (root, error, order) = (self.mul(root, correction), self.mul(error, generator), error_order);
            }
        }
        Some(root.min(p - root))
    }
}

/// The inverse of an odd number modulo 2^64.
pub(crate) fn inverse_mod_word(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_root_is_the_least_one() {
        for p in [3, 5, 7, 13, 17, 97, 257, 769] {
            for unit in 1..p {
                assert_eq!(Field(p).sqrt(unit), (1..p).find(|root| root * root % p == unit), "{unit} modulo {p}");
            }
        }
    }
}
