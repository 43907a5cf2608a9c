//! The values of an experiment file, each with the place it came from.

use std::cell::RefCell;
use std::rc::Rc;

use num_traits::{Num, ToPrimitive};
use padic_cf_core::{BigInt, Budget, Expression, suggest};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::shorthand::{ends_of_range, looks_like_range, split_list};
use crate::error::{Error, Result, excerpt};

const RANGE_ADVICE: &str = "write a range as \"1..100\", or as { from = 1, to = 100 }, which can have a `step` too";
const QUOTES_ADVICE: &str = "Between double quotes, a backslash starts an escape such as \\t; put LaTeX between single quotes, as in '$3 \\times 2^k$'.";

/// A file's text, or one `--set`.
struct Source {
    name: String,
    text: String,
    is_setting: bool,
    /// What its integers may still take: arithmetic, and digits beyond those that are written out.
    allowance: RefCell<(Budget, u64)>,
}

const MOST_COMPUTED_DIGITS: u64 = 20_000_000;

#[derive(Clone)]
pub(super) struct Node {
    pub value: Value,
    source: Rc<Source>,
    offset: usize,
}

#[derive(Clone)]
pub(super) enum Value {
    /// A string, a number or a boolean, as written. A float never passes through `f64`.
    Text(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// What word processors make of TOML's punctuation.
fn straighten(text: &str) -> String {
    text.replace(['“', '”', '„'], "\"").replace(['‘', '’'], "'").replace(['−', '–'], "-").replace('\u{a0}', " ")
}

/// Keys are the same whatever their case, but the names of variables are not.
fn is_key(written: &str, key: &str) -> bool {
    written.to_lowercase().replace('-', "_") == key.to_lowercase().replace('-', "_")
}

impl Node {
    pub fn from_file(text: &str, name: &str) -> Result<Self> {
        Self::parse(text, name, false).or_else(|error| Self::parse(&straighten(text), name, false).map_err(|_| error))
    }

    fn parse(text: &str, name: &str, is_setting: bool) -> Result<Self> {
        let source = Rc::new(Source {
            name: name.into(),
            text: text.into(),
            is_setting,
            allowance: (Budget::default(), MOST_COMPUTED_DIGITS).into(),
        });
        match DeTable::parse(text) {
            Ok(table) => Ok(Self::convert(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &source)),
            Err(error) => {
                let node =
                    Self { value: Value::List(vec![]), source, offset: error.span().map_or(0, |span| span.start) };
                let line = text.lines().nth(node.line_index());
                let value =
                    line.and_then(|line| line.split_once('=')).map(|(_, value)| value.trim_matches([' ', '[', ']']));
                let advice = match value.is_some_and(looks_like_range) {
                    true => RANGE_ADVICE,
                    false => "write key = value, with names and formulas in quotes, as in \"alg5\" or \"10^12\"",
                };
                Err(node.error(format!("this is not TOML ({}); {advice}", error.message())))
            }
        }
    }

    fn convert(spanned: &Spanned<DeValue>, source: &Rc<Source>) -> Self {
        let value = match spanned.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(n) if n.radix() == 10 => Value::Text(n.as_str().into()),
            DeValue::Integer(n) => {
                Value::Text(BigInt::from_str_radix(n.as_str(), n.radix()).map(|n| n.to_string()).unwrap_or_default())
            }
            DeValue::Float(x) => Value::Text(x.as_str().into()),
            DeValue::Boolean(flag) => Value::Text(flag.to_string()),
            // To TOML, the range 10:20 is a time of day.
            DeValue::Datetime(time) if time.date.is_none() => Value::Text(source.text[spanned.span()].into()),
            DeValue::Datetime(date) => Value::Text(format!("the date {date}")),
            DeValue::Array(items) => Value::List(items.iter().map(|item| Self::convert(item, source)).collect()),
            DeValue::Table(table) => {
                let entry =
                    |(name, item): (&Spanned<DeString>, _)| (name.get_ref().trim().into(), Self::convert(item, source));
                Value::Table(table.iter().map(entry).collect())
            }
        };
        Self { value, source: source.clone(), offset: spanned.span().start }
    }

    /// A value from a command line. The shell's loss of quotes and brackets is made good.
    pub fn from_typed(value: &str, name: &str, may_be_list: bool) -> Result<Self> {
        let change = Self::parse(&format!("value = {value}"), name, true).or_else(|error| {
            let value = value.trim();
            let quoted = |item: &str| toml::Value::from(item.trim()).to_string();
            let items = value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let is_list = |items: &Vec<String>| items.len() > 1 && may_be_list;
            let repaired = match items.map(split_list).or(Some(split_list(value)).filter(is_list)) {
                _ if value.starts_with('{') => return Err(error),
                Some(items) if items.iter().any(|item| item.len() == 3 && item.starts_with("00")) => {
                    return Err(Error::BadInput(format!("{name}: a comma separates items; write 1000 for 1,000")));
                }
                Some(items) => format!("[{}]", items.iter().map(|item| quoted(item)).collect::<Vec<_>>().join(", ")),
                None => quoted(value),
            };
            Self::parse(&format!("value = {repaired}"), name, true)
        })?;
        change.fields(&["value"])?.required("value", "primes.to=199").cloned()
    }

    /// Applies `key=value`, where the key may be dotted.
    pub fn set(&mut self, setting: &str) -> Result<()> {
        let name = format!("--set {}", excerpt(setting));
        let Some((key, value)) = setting.split_once('=') else {
            return Err(Error::BadInput(format!("{name}: write key=value, as in primes.to=199")));
        };
        let change = Self::from_typed(value, &name, !key.to_lowercase().contains("title"))?;
        let mut target = self;
        for part in key.split('.').map(str::trim) {
            if let Some((from, to)) = target.text().ok().and_then(ends_of_range) {
                *target = target.range_of(from, to);
            }
            let Value::Table(entries) = &mut target.value else {
                return Err(change.error(format!("only a range has a key `{part}`; set the whole value instead")));
            };
            let position = |is_same: fn(&str, &str) -> bool| entries.iter().position(|(name, _)| is_same(name, part));
            let index = position(str::eq).or_else(|| position(is_key)).unwrap_or(entries.len());
            if index == entries.len() {
                entries.push((part.into(), Self { value: Value::Table(vec![]), ..change.clone() }));
            }
            // A range that is changed in part is blamed on the change.
            (target.source, target.offset) = (change.source.clone(), 0);
            target = &mut entries[index].1;
        }
        *target = change;
        Ok(())
    }

    fn line_index(&self) -> usize {
        self.source.text.bytes().take(self.offset).filter(|&byte| byte == b'\n').count()
    }

    /// An error that shows where this value was written.
    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        let Source { name, text, is_setting, .. } = &*self.source;
        let index = self.line_index();
        let (number, line) = (index + 1, text.lines().nth(index).unwrap_or_default());
        let has_escape = line.split('"').skip(1).step_by(2).any(|quoted| quoted.replace(r"\\", "").contains('\\'));
        let advice = if has_escape { format!("\n  {QUOTES_ADVICE}") } else { String::new() };
        Error::BadInput(match is_setting {
            true => format!("{name}: {problem}{advice}"),
            false => {
                let line = excerpt(line).replace(char::is_control, " ");
                format!("{name}, line {number}: {problem}\n  {number} | {line}{advice}")
            }
        })
    }

    /// Whether it is a text such as "\tau", whose first letter TOML has turned into white space.
    pub fn starts_with_escape(&self) -> bool {
        self.source.text[self.offset..].starts_with("\"\\")
            && self.text().is_ok_and(|text| text.starts_with(char::is_control))
    }

    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.error("expected a single value here, not a list or a table")),
        }
    }

    pub fn parsed<T: std::str::FromStr<Err = padic_cf_core::Error>>(&self) -> Result<T> {
        self.text()?.parse().map_err(|error| self.error(error))
    }

    /// The items of a list of texts.
    pub fn texts(&self) -> Result<Vec<&str>> {
        self.non_empty_items()?.iter().map(Self::text).collect()
    }

    /// The table of a range with these ends, written where this value is.
    pub fn range_of(&self, from: &str, to: &str) -> Self {
        let end = |(key, text): (&str, &str)| (key.into(), Self { value: Value::Text(text.into()), ..self.clone() });
        Self { value: Value::Table([("from", from), ("to", to)].map(end).into()), ..self.clone() }
    }

    /// Its table, if it is a range in either form. What only looks like a range is refused.
    pub fn range(&self) -> Result<Option<Self>> {
        match &self.value {
            Value::Table(_) => Ok(Some(self.clone())),
            Value::Text(text) => match ends_of_range(text) {
                Some((from, to)) => Ok(Some(self.range_of(from, to))),
                None if looks_like_range(text) => Err(self.error(format!(
                    "`{}` looks like a range; {RANGE_ADVICE}. For a difference, write it in brackets",
                    excerpt(text)
                ))),
                None => Ok(None),
            },
            Value::List(_) => Ok(None),
        }
    }

    pub fn integer(&self) -> Result<BigInt> {
        let (budget, digits) = &mut *self.source.allowance.borrow_mut();
        let value = self.parsed::<Expression>()?.to_integer_within(budget).map_err(|error| self.error(error))?;
        let computed = (value.bits() * 3 / 10).saturating_sub(self.text()?.len() as u64);
        *digits = digits.checked_sub(computed).ok_or_else(|| {
            self.error(format!(
                "the formulas together are past the limit of {MOST_COMPUTED_DIGITS} digits; use a range or a family"
            ))
        })?;
        Ok(value)
    }

    pub fn count(&self, range: std::ops::RangeInclusive<u64>) -> Result<u64> {
        let value = self.integer()?.to_u64().filter(|value| range.contains(value));
        value.ok_or_else(|| self.error(format!("use a whole number from {} to {} here", range.start(), range.end())))
    }

    pub fn flag(&self) -> Result<bool> {
        match self.text()?.trim().to_lowercase().as_str() {
            "true" | "yes" => Ok(true),
            "false" | "no" => Ok(false),
            _ => Err(self.error("write true or false here")),
        }
    }

    /// The items of a list. A lone value is a list of one.
    pub fn items(&self) -> &[Self] {
        if let Value::List(items) = &self.value { items } else { std::slice::from_ref(self) }
    }

    pub fn non_empty_items(&self) -> Result<&[Self]> {
        Some(self.items())
            .filter(|items| !items.is_empty())
            .ok_or_else(|| self.error("this list is empty; add an item"))
    }

    /// A table with no keys but `known`.
    pub fn fields(&self, known: &[&str]) -> Result<Fields<'_>> {
        let Value::Table(entries) = &self.value else {
            return Err(self.error(format!("expected a table {{ … }} with the keys {}", known.join(", "))));
        };
        for (index, (key, node)) in entries.iter().enumerate() {
            if !known.iter().any(|known| is_key(key, known)) {
                return Err(node.error(format!("unknown key `{}`; {}", excerpt(key), suggest(key, known))));
            }
            if entries[..index].iter().any(|(earlier, _)| is_key(earlier, key)) {
                return Err(node.error(format!("`{key}` is given twice; remove one")));
            }
        }
        Ok(Fields { table: self, entries })
    }
}

pub(super) struct Fields<'a> {
    pub table: &'a Node,
    entries: &'a [(String, Node)],
}

impl<'a> Fields<'a> {
    pub fn get(&self, key: &str) -> Option<&'a Node> {
        self.entries.iter().find(|(name, _)| is_key(name, key)).map(|(_, node)| node)
    }

    pub fn required(&self, key: &str, example: &str) -> Result<&'a Node> {
        self.get(key)
            .ok_or_else(|| self.table.error(format!("the key `{key}` is missing; add, say, {key} = {example}")))
    }

    pub fn flag(&self, key: &str, default: bool) -> Result<bool> {
        self.get(key).map_or(Ok(default), Node::flag)
    }

    pub fn count(&self, key: &str, range: std::ops::RangeInclusive<u64>) -> Result<Option<u64>> {
        self.get(key).map(|node| node.count(range)).transpose()
    }
}
