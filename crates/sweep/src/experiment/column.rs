//! One entry of `algorithms`, which is one column of counts.csv.

use padic_cf_core::limits::{MAX_CYCLE, MAX_STEPS};
use padic_cf_core::{Algorithm, BigRational, Floor, Prime};

use super::code::placeholder;
use super::node::{Fields, Node, Value};
use super::parameters;
use crate::error::Result;

const KEYS: [&str; 9] =
    ["name", "cycle", "rule", "parameters", "functions", "label", "latex_label", "max_steps", "odd_primes_only"];

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub label: String,
    /// The label without the values of its parameters.
    pub stem: String,
    /// The values that make this column's rule from `template`, by name in alphabetical order.
    pub parameters: Vec<(String, BigRational)>,
    /// The formulas as written, if they have parameters.
    pub template: Vec<String>,
    pub latex_label: Option<String>,
    /// Whether it passes over p = 2, and has an empty cell there.
    pub odd_primes_only: bool,
    pub algorithm: Algorithm,
    pub caps: Caps,
    pub rules: Rules,
    /// In stored results, the definition of a rule that was read as another when they were made.
    pub misread: Option<String>,
}

/// Step caps, each for the primes up to a bound. The first that applies is used.
#[derive(Clone, Debug)]
pub(crate) struct Caps(pub Vec<(Option<u64>, u64)>);

/// Periodic expansions that a count leaves out. The first three are those of the paper's Table 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    pub multiples_of_p: bool,
    pub misaligned_repeats: bool,
    pub purely_periodic: bool,
    pub divergent: bool,
}

impl Rules {
    pub const KEYS: [&str; 4] =
        ["exclude_multiples_of_p", "exclude_misaligned_repeats", "exclude_purely_periodic", "exclude_divergent"];

    /// The keys that are set.
    pub fn keys(self) -> impl Iterator<Item = &'static str> {
        let flags = [self.multiples_of_p, self.misaligned_repeats, self.purely_periodic, self.divergent];
        Self::KEYS.into_iter().zip(flags).filter_map(|(key, is_set)| is_set.then_some(key))
    }
}

impl Caps {
    pub fn for_prime(&self, p: u64) -> u64 {
        self.0.iter().find(|(bound, _)| bound.is_none_or(|bound| p <= bound)).map_or(0, |(_, steps)| *steps)
    }

    pub(super) fn read(node: &Node, primes: &[u64]) -> Result<Self> {
        if let Value::Text(_) = node.value {
            return Ok(Self(vec![(None, node.count(1..=MAX_STEPS)?)]));
        }
        let mut caps: Vec<(Option<u64>, u64)> = Vec::new();
        for item in node.non_empty_items()? {
            let fields = item.fields(&["primes_to", "steps"])?;
            let bound = fields.count("primes_to", 2..=u64::MAX)?;
            if caps.last().is_some_and(|(last, _)| last.unwrap_or(u64::MAX) >= bound.unwrap_or(u64::MAX)) {
                return Err(item.error("an earlier cap hides this one; order the caps by rising `primes_to`"));
            }
            caps.push((bound, fields.required("steps", "1000")?.count(1..=MAX_STEPS)?));
        }
        let caps = Self(caps);
        match primes.iter().find(|&&p| caps.for_prime(p) == 0) {
            Some(p) => Err(node.error(format!("no cap covers p = {p}; end the list with {{ steps = 1000 }}"))),
            None => Ok(caps),
        }
    }
}

impl Column {
    pub(super) fn new(algorithm: Algorithm, caps: &Caps) -> Self {
        let (label, caps, rules) = (default_label(&algorithm), caps.clone(), Rules::default());
        let (stem, parameters, template) = (label.clone(), Vec::new(), Vec::new());
        Self {
            label,
            stem,
            parameters,
            template,
            latex_label: None,
            odd_primes_only: false,
            algorithm,
            caps,
            rules,
            misread: None,
        }
    }

    #[inline]
    pub fn takes(&self, p: u64) -> bool {
        p != 2 || !self.odd_primes_only
    }

    /// It is the same for columns that give the same records under the same cap.
    pub fn key(&self) -> (Rules, String) {
        (self.rules, self.algorithm.definition())
    }

    pub fn is_misreading_of(&self, other: &Self) -> bool {
        self.misread.as_deref() == Some(other.algorithm.name())
    }

    /// The columns of one entry.
    pub(super) fn read(node: &Node, default_caps: &Caps, primes: &[u64]) -> Result<Vec<Self>> {
        let columns = match node.value {
            Value::Table(_) => {
                Self::read_table(&node.fields(&[&KEYS[..], &Rules::KEYS].concat())?, default_caps, primes)?
            }
            _ => vec![Self::new(node.parsed()?, default_caps)],
        };
        for column in &columns {
            let smallest = primes.iter().find(|&&p| column.takes(p));
            let smallest =
                *smallest.ok_or_else(|| node.error("this column has no prime; add an odd one, or remove it"))?;
            let smallest = Prime::new(smallest).and_then(|prime| column.algorithm.check_prime(&prime));
            smallest.map_err(|error| node.error(error))?;
        }
        Ok(columns)
    }

    fn read_table(fields: &Fields, default_caps: &Caps, primes: &[u64]) -> Result<Vec<Self>> {
        let caps = fields.get("max_steps").map_or(Ok(default_caps.clone()), |node| Caps::read(node, primes))?;
        let [multiples_of_p, misaligned_repeats, purely_periodic, divergent] =
            Rules::KEYS.map(|key| fields.flag(key, false));
        let rules = Rules {
            multiples_of_p: multiples_of_p?,
            misaligned_repeats: misaligned_repeats?,
            purely_periodic: purely_periodic?,
            divergent: divergent?,
        };
        let column = |algorithm: Algorithm, label: Option<String>| {
            let label = label.unwrap_or_else(|| default_label(&algorithm));
            Ok(Self {
                stem: label.clone(),
                label,
                latex_label: fields.get("latex_label").map(one_line).transpose()?,
                odd_primes_only: fields.flag("odd_primes_only", false)?,
                rules,
                ..Self::new(algorithm, &caps)
            })
        };
        // With a definition, the name is the user's own.
        let label = || fields.get("label").map(one_line).transpose();
        let own_name = || fields.get("label").or(fields.get("name")).map(one_line).transpose();
        let (algorithm, label) = match ["cycle", "rule", "functions", "parameters"].map(|key| fields.get(key)) {
            [None, None, None, None] => (fields.required("name", "\"alg5\"")?.parsed()?, label()?),
            [None, Some(rule), None, None] => {
                (format!("rule:{}", rule.texts()?.join(";")).parse().map_err(|error| rule.error(error))?, own_name()?)
            }
            [None, Some(rule), None, Some(values)] => {
                let stem = own_name()?.unwrap_or("rule".into());
                return parameters::columns(values, rule, |algorithm| column(algorithm, Some(stem.clone())));
            }
            [_, None, _, Some(values)] => {
                return Err(values.error("only a `rule` has parameters; add one that uses them, or remove them"));
            }
            [None, None, Some(functions), None] => {
                let (name, count) =
                    (one_line(fields.required("name", "\"mine\"")?)?, functions.count(1..=MAX_CYCLE as u64)?);
                (placeholder(&name, count).map_err(|error| functions.error(error))?, label()?)
            }
            [Some(cycle), None, None, None] => {
                let names = cycle.texts()?.join(",");
                let floors = names.split([',', ' ']).filter(|name| !name.is_empty()).map(str::parse::<Floor>);
                let algorithm =
                    floors.collect::<padic_cf_core::Result<Vec<_>>>().and_then(|floors| Algorithm::from_cycle(&floors));
                (algorithm.map_err(|error| cycle.error(error))?, own_name()?)
            }
            _ => return Err(fields.table.error("an algorithm has one definition; keep either `cycle` or `rule`")),
        };
        Ok(vec![column(algorithm, label)?])
    }
}

/// The name, with a long formula cut to fit a table.
pub(super) fn default_label(algorithm: &Algorithm) -> String {
    if algorithm.is_rule() { crate::error::excerpt(algorithm.name()) } else { algorithm.to_string() }
}

/// A label or a title.
pub(super) fn one_line(node: &Node) -> Result<String> {
    let text = node.text()?.trim();
    if text.is_empty() || text.contains(char::is_control) || node.starts_with_escape() || text.chars().count() > 200 {
        return Err(node.error("write one line of 1 to 200 characters here"));
    }
    Ok(text.into())
}

/// A label with the guards that keep it text in a spreadsheet, and its case removed.
pub(crate) fn comparable_label(label: &str) -> String {
    label.split(';').map(|part| part.trim_start_matches('\'').trim()).collect::<Vec<_>>().join(";").to_lowercase()
}
