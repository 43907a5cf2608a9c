//! Formulas in TeX's mathematics mode, set so that they can break in a narrow column.

use num_traits::{One, Signed};
use padic_cf_core::BigInt;
use padic_cf_core::syntax::{Function, Relation, Tree};

use crate::closed_form::problem::Names;

/// A longer numerator or denominator is set on the line, where it can break. The unit is about one digit.
const WIDEST_FRACTION: usize = 11;
/// A longer integer may break after this many digits.
const DIGITS_TOGETHER: usize = 6;

pub struct Tex<'a> {
    pub names: &'a Names,
    /// Whether lines may have to break. MathJax needs none of that.
    pub breaks: bool,
}

impl Tex<'_> {
    /// A quotient or a condition, from its text.
    pub fn text(&self, text: &str) -> String {
        self.names.parse(text).map_or_else(|_| format!("\\text{{{}}}", escaped(text)), |tree| self.tree(&tree))
    }

    pub fn name(&self, x: usize) -> String {
        let name = self.names.name(x);
        let (letters, index) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len()));
        let letters = if letters.len() == 1 { letters.into() } else { format!("\\mathit{{{letters}}}") };
        match index.trim_start_matches('_') {
            "" => letters,
            index => format!("{{{letters}_{{{}}}}}", index.replace('_', "\\_")),
        }
    }

    pub fn tree(&self, tree: &Tree) -> String {
        match tree {
            Tree::Variable(x) => self.name(*x),
            Tree::Sum(terms) => {
                let signed = |(index, term): (usize, String)| {
                    if index == 0 || term.starts_with('-') { term } else { format!("+{term}") }
                };
                terms.iter().map(|term| self.tree(term)).enumerate().map(signed).collect()
            }
            Tree::Constant(_) | Tree::Product(_) | Tree::Negate(_) | Tree::Invert(_) => self.fraction(tree),
            Tree::Power(base, exponent) => {
                let is_plain = match &**base {
                    Tree::Constant(c) => c.to_rational().is_integer() && !c.to_rational().is_negative(),
                    base => matches!(base, Tree::Variable(_) | Tree::Call(Function::Abs, _)),
                };
                let base = if is_plain { self.tree(base) } else { format!("({})", self.tree(base)) };
                format!("{base}^{{{}}}", Tex { breaks: false, ..*self }.tree(exponent))
            }
            Tree::Call(Function::Sqrt, operands) => match self.tree(&operands[0]) {
                long if self.breaks && width(&long) > 2 * WIDEST_FRACTION => format!("\\surd({long})"),
                short => format!("\\sqrt{{{short}}}"),
            },
            Tree::Call(Function::Abs, operands) => format!("\\lvert {}\\rvert ", self.tree(&operands[0])),
            Tree::Call(Function::Mod, operands) => {
                format!("({}\\bmod {})", self.factor(&operands[0]), self.factor(&operands[1]))
            }
            Tree::Compare(left, links) => self.comparison(left, links[0].0, &links[0].1),
            _ => unreachable!("the checker reads nothing else"),
        }
    }

    fn comparison(&self, left: &Tree, relation: Relation, right: &Tree) -> String {
        let (is_equal, right) = (relation == Relation::Equal, self.tree(right));
        let Tree::Call(Function::Mod, operands) = left else {
            return format!("{}{} {right}", self.tree(left), sign(relation));
        };
        let (f, modulus) = match &operands[1] {
            Tree::Call(Function::Abs, signed) => (self.tree(&operands[0]), self.tree(&signed[0])),
            modulus => (self.tree(&operands[0]), self.tree(modulus)),
        };
        match right.as_str() {
            "0" => format!("{modulus}{} {f}", if is_equal { "\\mid" } else { "\\nmid" }),
            _ => format!("{f}{} {right}\\pmod{{{modulus}}}", if is_equal { "\\equiv" } else { "\\not\\equiv" }),
        }
    }

    fn factor(&self, tree: &Tree) -> String {
        if matches!(tree, Tree::Sum(_)) { format!("({})", self.tree(tree)) } else { self.tree(tree) }
    }

    fn integer(&self, n: &BigInt) -> String {
        let digits: Vec<_> = n.to_string().chars().collect();
        let together = if self.breaks && digits.len() > WIDEST_FRACTION - 2 { DIGITS_TOGETHER } else { usize::MAX };
        digits.chunks(together).map(String::from_iter).collect::<Vec<_>>().join("\\allowbreak ")
    }

    fn fraction(&self, tree: &Tree) -> String {
        fn gather<'t>(tree: &'t Tree, side: usize, sides: &mut [(BigInt, Vec<&'t Tree>); 2]) {
            match tree {
                Tree::Constant(constant) => {
                    let (numerator, denominator) = constant.to_rational().into_raw();
                    sides[side].0 *= numerator;
                    sides[1 - side].0 *= denominator;
                }
                Tree::Product(factors) => factors.iter().for_each(|factor| gather(factor, side, sides)),
                Tree::Invert(inner) => gather(inner, 1 - side, sides),
                Tree::Negate(inner) => {
                    sides[0].0 *= -1;
                    gather(inner, side, sides);
                }
                other => sides[side].1.push(other),
            }
        }
        let mut sides = [0, 1].map(|_| (BigInt::one(), Vec::new()));
        gather(tree, 0, &mut sides);
        let minus = if (&sides[0].0 * &sides[1].0).is_negative() { "-" } else { "" };
        let [above, below] = sides.each_ref().map(|(integer, factors)| {
            let integer = (!integer.abs().is_one() || factors.is_empty()).then(|| self.integer(&integer.abs()));
            Vec::from_iter(integer.into_iter().chain(factors.iter().map(|factor| self.factor(factor))))
        });
        let joined = |factors: &[String]| {
            let glue = |(index, factor): (usize, &String)| match factor.chars().next() {
                _ if index == 0 => factor.clone(),
                Some('0'..='9') => format!("\\cdot {factor}"),
                Some('(') if self.breaks => format!("\\allowbreak {factor}"),
                _ => factor.clone(),
            };
            factors.iter().enumerate().map(glue).collect::<String>()
        };
        if below == ["1"] {
            return format!("{minus}{}", joined(&above));
        }
        // A sum that stands alone above or below the bar needs no brackets.
        let bare = |side: usize, factors: &[String]| match (&sides[side].1[..], factors.len()) {
            ([only], 1) => self.tree(only),
            _ => joined(factors),
        };
        let (numerator, denominator) = (bare(0, &above), bare(1, &below));
        if !self.breaks || width(&numerator).max(width(&denominator)) <= WIDEST_FRACTION {
            return format!("{minus}\\frac{{{numerator}}}{{{denominator}}}");
        }
        let below = if below.len() > 1 { format!("({})", joined(&below)) } else { joined(&below) };
        format!("{minus}{}/\\allowbreak {below}", joined(&above))
    }
}

pub fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::AtMost => "\\le",
        Relation::Equal => "=",
        Relation::Unequal => "\\ne",
        Relation::AtLeast => "\\ge",
        Relation::Greater => ">",
    }
}

/// Whether a formula is narrow enough never to need a break.
pub fn fits_a_line(tex: &str) -> bool {
    width(tex) <= 2 * WIDEST_FRACTION + 4
}

/// About how many characters it prints.
fn width(tex: &str) -> usize {
    let without_commands = tex.split('\\').enumerate().map(|(index, piece)| match index {
        0 => piece,
        _ => piece.trim_start_matches(|c: char| c.is_ascii_alphabetic()),
    });
    without_commands.flat_map(str::chars).filter(|c| !"{}^_ ".contains(*c)).count()
}

/// Text for the typewriter font, which has every printable character of ASCII in its own place.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' => c.to_string(),
        '!'..='~' => format!("\\char{}\\allowbreak{{}}", c as u32),
        '≤' => "$\\le$".into(),
        '≥' => "$\\ge$".into(),
        '≠' => "$\\ne$".into(),
        '−' => "-".into(),
        _ => "?".into(),
    };
    text.chars().map(escape).collect()
}
