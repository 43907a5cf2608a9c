//! The value of one measure of one job, and its cell in jobs.csv and in checkpoints.

use std::fmt;

use padic_cf_core::{BigInt, BigRational, decimal};

use super::valuations::Valuations;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Measured {
    /// The measure does not apply to this expansion.
    Empty,
    /// It applies, but what it asks for, such as a real limit, does not exist.
    None,
    Flag(bool),
    Integer(i64),
    /// The number `scaled`/10^`places`.
    Decimal {
        scaled: BigInt,
        places: u8,
    },
    Valuations(Valuations),
    /// A continued fraction, as `evaluate` reads it.
    Quotients(String),
}

impl Measured {
    /// From the digits that `padic-cf-core` gives of a number that it has rounded.
    pub(super) fn from_digits(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.')?;
        Some(Self::Decimal {
            scaled: [whole, fraction].concat().parse().ok()?,
            places: fraction.len().try_into().ok()?,
        })
    }

    /// Appends the cells, each after a comma.
    pub fn write_cells(values: &[Self], output: &mut Vec<u8>) {
        values.iter().for_each(|value| output.extend_from_slice(format!(",{value}").as_bytes()));
    }

    /// `None` unless the text is what `write_cells` writes.
    pub fn read_cells(mut text: &str) -> Option<Vec<Self>> {
        let mut values = Vec::new();
        while !text.is_empty() {
            let cell = text.strip_prefix(',')?;
            let (value, rest) = match cell.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"').map(|(inside, rest)| (Self::Quotients(inside.into()), rest))?,
                None => {
                    let (cell, rest) = cell.split_at(cell.find(',').unwrap_or(cell.len()));
                    (Self::read(cell)?, rest)
                }
            };
            values.push(value);
            text = rest;
        }
        Some(values)
    }

    fn read(cell: &str) -> Option<Self> {
        match cell {
            "" => Some(Self::Empty),
            "none" => Some(Self::None),
            "yes" | "no" => Some(Self::Flag(cell == "yes")),
            _ if cell.starts_with('v') => Valuations::parse(cell).map(Self::Valuations),
            _ => Self::from_digits(cell).or_else(|| cell.parse().ok().map(Self::Integer)),
        }
    }
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::None => f.write_str("none"),
            Self::Flag(flag) => f.write_str(if *flag { "yes" } else { "no" }),
            Self::Integer(n) => n.fmt(f),
            Self::Decimal { scaled, places } => f.write_str(&decimal(
                &BigRational::new_raw(scaled.clone(), BigInt::from(10).pow((*places).into())),
                *places,
            )),
            Self::Valuations(valuations) => valuations.fmt(f),
            Self::Quotients(text) => write!(f, "\"{text}\""),
        }
    }
}

#[test]
fn stored_cells_read_back_as_the_same_bytes() {
    let cells =
        ",,none,yes,no,-7,-0.0030,0.000000000000,123456789012345678901.5000,v(inf)=1 v(-2)=3,\"[2, (3/5, -1)*]\",";
    let (values, mut written) = (Measured::read_cells(cells).unwrap(), Vec::new());
    assert_eq!((values.len(), &values[5]), (11, &Measured::Decimal { scaled: (-30).into(), places: 4 }));
    Measured::write_cells(&values, &mut written);
    assert_eq!(written, cells.as_bytes());
    assert!(["yes", ",maybe", ",\"[2", ",\"[2]\"x"].iter().all(|text| Measured::read_cells(text).is_none()));
}
