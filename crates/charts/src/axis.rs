//! The ends and the ticks of an axis. They are chosen here, once, for every form of a figure.

use crate::{Text, latex_width};

/// The shortest that the axes are drawn, in ems of their labels: in one column of two.
const X_LENGTH: f64 = 18.0;
const Y_LENGTH: f64 = 11.0;

/// A labelled place on an axis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tick {
    /// The value there.
    pub at: f64,
    /// It is the exact value, so no two are the same.
    pub label: Text,
}

/// The number `digits` · 10^`exponent`.
#[derive(Clone, Copy)]
struct Decimal {
    digits: i64,
    exponent: i32,
}

impl Decimal {
    fn new(mut digits: i64, mut exponent: i32) -> Self {
        while digits != 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self { digits, exponent: if digits == 0 { 0 } else { exponent } }
    }

    fn value(self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    fn positional(self) -> Text {
        let (digits, places) = (self.digits.unsigned_abs(), self.exponent.unsigned_abs() as usize);
        let mut text = format!("{digits}{}", "0".repeat(self.exponent.max(0) as usize));
        if self.exponent < 0 {
            text = format!("{text:0>0$}", places + 1);
            text.insert(text.len() - places, '.');
        }
        let (plain, latex) = if self.digits < 0 { ("−", "-") } else { ("", "") };
        Text::new(format!("{plain}{text}"), format!("${latex}{text}$"))
    }

    fn scientific(self) -> Text {
        let Some(places) = self.digits.unsigned_abs().checked_ilog10() else { return self.positional() };
        let mantissa = Self { digits: self.digits, exponent: -(places as i32) }.positional();
        let power = power(10, self.exponent + places as i32);
        if self.digits == 1 {
            return power;
        }
        let latex = format!(r"{}{{\cdot}}{}", mantissa.latex.trim_end_matches('$'), &power.latex[1..]);
        Text::new(format!("{}·{}", mantissa.plain, power.plain), latex)
    }
}

fn power(base: u8, exponent: i32) -> Text {
    let raised = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    let plain: String = exponent.to_string().chars().map(raised).collect();
    Text::new(format!("{base}{plain}"), format!("${base}^{{{exponent}}}$"))
}

/// All the labels of an axis are written one way. Powers of 10 serve where they are much shorter.
fn labelled(places: Vec<Decimal>) -> Vec<Tick> {
    let longest = |form: fn(Decimal) -> Text| places.iter().map(|&place| form(place).plain.chars().count()).max();
    let is_long = longest(Decimal::positional) > longest(Decimal::scientific).map(|length| length + 2);
    let form = if is_long { Decimal::scientific } else { Decimal::positional };
    places.iter().map(|&place| Tick { at: place.value(), label: form(place) }).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Across,
    Up,
}

pub(crate) struct Axis {
    pub low: f64,
    pub high: f64,
    pub is_logarithmic: bool,
    pub ticks: Vec<Tick>,
}

impl Axis {
    /// Its ticks are the multiples of 1, 2 or 5 times a power of 10.
    pub fn linear(low: f64, high: f64, direction: Direction, has_only_integers: bool) -> Self {
        let finest = ((high - low) / 12.0).log10().floor().clamp(if has_only_integers { 0.0 } else { -300.0 }, 300.0);
        let steps = (finest as i32..).take(4).flat_map(|exponent| [1, 2, 5].map(|digits| Decimal { digits, exponent }));
        let multiples = |step: Decimal| {
            let range = (low / step.value()).ceil() as i64..=(high / step.value()).floor() as i64;
            labelled(range.take(200).map(|n| Decimal::new(n.saturating_mul(step.digits), step.exponent)).collect())
        };
        Self::with_ticks(low, high, false, direction, steps.map(multiples))
    }

    pub fn logarithmic(low: f64, high: f64, direction: Direction) -> Self {
        let decades = low.log10().floor().max(-300.0) as i32..=high.log10().ceil().min(300.0) as i32;
        let places = |(digits, stride): (&[i64], i32)| {
            let exponents = decades.clone().filter(|exponent| exponent % stride == 0);
            let all = exponents.flat_map(|exponent| digits.iter().map(move |&digits| Decimal { digits, exponent }));
            labelled(all.filter(|place| (low..=high).contains(&place.value())).collect())
        };
        let strides = [1, 2, 3, 5, 10, 20, 50, 100].map(|stride| (&[1][..], stride));
        Self::with_ticks(low, high, true, direction, [(&[1, 2, 5][..], 1)].into_iter().chain(strides).map(places))
    }

    /// Bin 0 holds zero, and bin n starts at 2ⁿ⁻¹.
    pub fn bins(low: f64, high: f64) -> Self {
        let tick = |bin: i32| Tick {
            at: bin.into(),
            label: if bin <= 11 { Decimal::new((1 << bin) / 2, 0).positional() } else { power(2, bin - 1) },
        };
        let every = |stride| (low.ceil().max(0.0) as i32..=high.min(1000.0) as i32).step_by(stride).map(tick).collect();
        Self::with_ticks(low, high, false, Direction::Across, (1..1000).map(every))
    }

    /// It takes the first of `choices`, which go from dense to sparse, whose labels have room.
    fn with_ticks(
        low: f64,
        high: f64,
        is_logarithmic: bool,
        direction: Direction,
        choices: impl Iterator<Item = Vec<Tick>>,
    ) -> Self {
        let mut axis = Self { low, high, is_logarithmic, ticks: Vec::new() };
        for ticks in choices {
            // A single tick gives no scale, so the two ends of the denser choice serve instead.
            if ticks.len() < 2 && axis.ticks.len() >= 2 {
                axis.ticks.drain(1..axis.ticks.len() - 1);
                break;
            }
            axis.ticks = ticks;
            if axis.ticks.windows(2).all(|pair| axis.has_room(&pair[0], &pair[1], direction)) {
                break;
            }
        }
        axis
    }

    fn has_room(&self, first: &Tick, next: &Tick, direction: Direction) -> bool {
        let distance = self.fraction(next.at) - self.fraction(first.at);
        match direction {
            Direction::Across => distance * X_LENGTH >= (first.width() + next.width()) / 2.0 + 0.6,
            Direction::Up => distance * Y_LENGTH >= 1.3,
        }
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub fn fraction(&self, value: f64) -> f64 {
        let [value, low, high] = [value, self.low, self.high].map(|x| if self.is_logarithmic { x.ln() } else { x });
        (value - low) / (high - low)
    }

    /// In ems.
    pub fn widest_label(&self) -> f64 {
        self.ticks.iter().map(Tick::width).fold(0.0, f64::max)
    }
}

impl Tick {
    fn width(&self) -> f64 {
        latex_width(&self.label.latex)
    }
}
