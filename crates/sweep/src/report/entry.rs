//! One column of the counts as a reader meets it: its name, and what must be said wherever it is shown.

use padic_cf_charts::{Text, latex_width};
use padic_cf_core::{Algorithm, BigRational};

use super::names::name_of;
use super::prose::{joined, list, phrase, rational, variable, words};
use crate::error::excerpt;
use crate::experiment::{Column, Rules};
use crate::job::caveats::Caveats;

/// The widest name, in ems, that fits the legend of a figure in one column of two.
const WIDEST_NAME: f64 = 14.0;
/// The same for the part of a name before its parameters.
const WIDEST_STEM: f64 = 9.0;
/// In characters. A longer formula would fill the page.
const LONGEST_DEFINITION: usize = 400;

/// What a table or a figure is made from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    /// counts.csv, to which the counting rules apply.
    Counts,
    /// All the periods that were found.
    Periods,
    /// The finite expansions.
    Lengths,
    /// The quotients at one prime.
    Quotients,
}

#[derive(Default)]
pub(super) struct Entry {
    /// Short enough for a heading or a legend.
    pub name: Text,
    /// The name without its parameters.
    pub stem: Text,
    pub parameters: Vec<(String, BigRational)>,
    /// What the stem stands for.
    pub stem_notes: Vec<Text>,
    definition: Option<Text>,
    rules: Rules,
    /// `None` if its periods may diverge, and were not tested.
    caveats: Option<Caveats>,
}

/// Gives each long name a letter, which a note then explains.
#[derive(Default)]
pub(super) struct Letters(Vec<Text>);

impl Letters {
    /// The name to show, and its note. A name may be too long in one form only, and then the other has an empty note.
    fn shorten(&mut self, name: Text, kind: &str, in_full: &Text, widest: f64) -> (Text, Option<Text>) {
        let is_long = [name.plain.chars().count() as f64 > 2.2 * widest, latex_width(&name.latex) > widest];
        if is_long == [false; 2] {
            return (name, None);
        }
        let index = self.0.iter().position(|known| *known == name).unwrap_or(self.0.len());
        self.0.extend((index == self.0.len()).then(|| name.clone()));
        let round = if index < 26 { String::new() } else { (index / 26).to_string() };
        let short = Text::from(format!("{kind} {}{round}", char::from(b'A' + (index % 26) as u8)));
        let note = phrase("@: @.", &[&short, in_full]);
        let either = |long: Text, fitting: Text| {
            Text::new(
                if is_long[0] { long.plain } else { fitting.plain },
                if is_long[1] { long.latex } else { fitting.latex },
            )
        };
        (either(short, name), Some(either(note, Text::default())))
    }
}

pub(super) fn assignments(parameters: &[(String, BigRational)]) -> Vec<Text> {
    parameters.iter().map(|(name, value)| words(&format!("${} = {}$", variable(name), rational(value)))).collect()
}

impl Entry {
    /// A column of a folder with no manifest.
    pub fn from_label(label: &str, letters: &mut Letters) -> Self {
        match label.parse() {
            Ok(algorithm) => Self::from_algorithm(&algorithm, letters),
            Err(_) => Self::named(label.into(), "Algorithm", WIDEST_NAME, letters),
        }
    }

    pub fn from_algorithm(algorithm: &Algorithm, letters: &mut Letters) -> Self {
        let caveats = (!algorithm.may_diverge(2)).then(Caveats::default);
        Self { caveats, ..Self::named(name_of(algorithm), kind(algorithm), WIDEST_NAME, letters) }
    }

    fn named(name: Text, kind: &str, widest: f64, letters: &mut Letters) -> Self {
        let in_full = match name.plain.strip_prefix("rule ").or(name.plain.strip_prefix("rule:")) {
            Some(formulas) => Text::code(&cut(formulas)),
            None if name.plain.chars().count() > LONGEST_DEFINITION => cut(&name.plain).into(),
            None => name.clone(),
        };
        let (stem, definition) = letters.shorten(name, kind, &in_full, widest);
        Self { name: stem.clone(), stem, stem_notes: Vec::from_iter(definition), ..Self::default() }
    }

    pub fn new(column: &Column, caveats: Option<Caveats>, letters: &mut Letters) -> Self {
        let Column { algorithm, stem, parameters, template, .. } = column;
        let formulas = (!template.is_empty()).then(|| Text::code(&cut(&template.join("; "))));
        let is_labelled = !stem.starts_with("rule:");
        let name = match &formulas {
            Some(formulas) if !is_labelled => phrase("rule @", &[formulas]),
            _ if stem == algorithm.name() || *stem == excerpt(algorithm.name()) => name_of(algorithm),
            _ => stem.into(),
        };
        let (kind, widest) = (kind(algorithm), if parameters.is_empty() { WIDEST_NAME } else { WIDEST_STEM });
        let Self { mut stem, mut stem_notes, .. } = Self::named(name, kind, widest, letters);
        if let Some(latex) = &column.latex_label {
            stem.latex.clone_from(latex);
            stem_notes.iter_mut().for_each(|note| note.latex.clear());
        }
        // A parameter means nothing without its formula.
        let template = formulas.filter(|_| is_labelled).map(|formulas| phrase("@ is the rule @.", &[&stem, &formulas]));
        stem_notes.extend(template);
        let (name, definition) = match &assignments(parameters)[..] {
            [] => (stem.clone(), None),
            values => {
                let name = phrase("@ (@)", &[&stem, &joined(values, ", ")]);
                letters.shorten(name.clone(), kind, &name, WIDEST_NAME)
            }
        };
        Self { name, stem, parameters: parameters.clone(), stem_notes, definition, rules: column.rules, caveats }
    }

    /// Whether some period that it shows may fail to converge.
    pub fn is_flagged(&self, basis: Basis) -> bool {
        let shows_all = basis == Basis::Periods || (basis == Basis::Counts && !self.rules.divergent);
        shows_all && self.caveats.as_ref().is_none_or(|caveats| caveats.divergent > 0)
    }

    /// The name, with a dagger if it [is flagged](Self::is_flagged).
    pub fn heading(&self, basis: Basis) -> Text {
        if self.is_flagged(basis) { daggered(&self.name) } else { self.name.clone() }
    }

    /// The same in lines, with one for each parameter, so that a table holds many such columns.
    pub fn stacked_heading(&self, basis: Basis) -> Vec<Text> {
        if self.parameters.is_empty() || self.definition.is_some() {
            return vec![self.heading(basis)];
        }
        let stem = if self.is_flagged(basis) { daggered(&self.stem) } else { self.stem.clone() };
        [vec![stem], assignments(&self.parameters)].concat()
    }

    pub fn notes(&self, basis: Basis) -> Vec<Text> {
        let flag = self.is_flagged(basis).then(|| match &self.caveats {
            Some(Caveats { divergent, periodic, .. }) => {
                let verb =
                    if *divergent == 1 { "does not converge, yet it is" } else { "do not converge, yet they are" };
                let periods = if *periodic == 1 { "period" } else { "periods" };
                flag(&phrase(&format!("@: {divergent} of its {periodic} {periods} {verb} included."), &[&self.name]))
            }
            None => flag(&phrase("@: its periods were not tested for convergence.", &[&self.name])),
        });
        let out_of_digits = self.caveats.as_ref().map(|caveats| caveats.out_of_digits).filter(|&count| count > 0);
        let out_of_digits = out_of_digits.filter(|_| basis == Basis::Counts).map(|count| {
            phrase(&format!("@: the known digits ran out first for {count} of the numbers."), &[&self.name])
        });
        let definitions = self.definition.iter().chain(&self.stem_notes).cloned();
        let exclusions = self.exclusions().filter(|_| basis == Basis::Counts);
        definitions.chain([flag, exclusions, out_of_digits].into_iter().flatten()).collect()
    }

    /// Its counting rules, as a sentence.
    pub fn exclusions(&self) -> Option<Text> {
        let Rules { multiples_of_p, misaligned_repeats, purely_periodic, divergent } = self.rules;
        let kinds = [
            (multiples_of_p, "numbers of positive valuation"),
            (misaligned_repeats, "expansions in which the first complete quotient to return does so in mid-cycle"),
            (purely_periodic, "purely periodic expansions"),
            (divergent, "periods that do not converge"),
        ];
        let kinds: Vec<Text> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1.into()).collect();
        (!kinds.is_empty()).then(|| phrase("@: the count leaves out @.", &[&self.stem, &list(&kinds)]))
    }
}

fn kind(algorithm: &Algorithm) -> &'static str {
    if algorithm.is_rule() { "Rule" } else { "Algorithm" }
}

fn cut(text: &str) -> String {
    text.char_indices().nth(LONGEST_DEFINITION).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

fn dagger() -> Text {
    Text::new("†", r"$^\dagger$")
}

pub(super) fn daggered(name: &Text) -> Text {
    phrase("@@", &[name, &dagger()])
}

/// The LaTeX of a name, which keeps its dagger only if one of the notes explains that.
pub(super) fn as_explained_by<'a>(name: &'a str, notes: &[&str]) -> &'a str {
    let dagger = dagger().latex;
    name.strip_suffix(&dagger).filter(|_| !notes.iter().any(|note| note.starts_with(&dagger))).unwrap_or(name)
}

/// The note that explains a dagger.
pub(super) fn flag(note: &Text) -> Text {
    phrase("@ @", &[&dagger(), note])
}
