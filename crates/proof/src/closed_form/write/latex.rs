//! The proposition and its proof for a paper, and the proposition alone for a notebook.

use std::cmp::Ordering;

use padic_cf_core::syntax::Relation;
use padic_cf_core::{AlgorithmKind, Floor};

use super::Group;
use super::formula::Speller;
use super::tex::{Tex, escaped, fits_a_line, sign};
use crate::closed_form::check::choice::Test;
use crate::closed_form::check::region::{mirrored, negated};
use crate::closed_form::check::{Bound, Part, Step};
use crate::closed_form::polynomial::{EXPONENT, PRIME, Polynomial};
use crate::closed_form::{Case, Proposition};

const PREAMBLE: &str = r"% This needs \usepackage{amsmath,amssymb,amsthm}.
\ifcsname proposition\endcsname\else\newtheorem{proposition}{Proposition}\fi
";

/// The proof's own letters, each written here after an @, and what stands for one if the family uses it.
const LETTERS: [(&str, &str); 9] = [
    ("n", r"{\ell}"),
    ("b", r"{\beta}"),
    ("e", r"{\varepsilon}"),
    ("m", r"{\mu}"),
    ("v", r"{\nu}"),
    ("s", r"{\sigma}"),
    ("t", r"{\tau}"),
    ("P", r"{\mathcal P}"),
    ("Q", r"{\mathcal Q}"),
];

const METHOD: &str = r"Write the complete quotients as $\alpha_@n=(@P_@n+\delta)/@Q_@n$, where $\delta^2$ is rational, so that the mean of the
conjugates of $\alpha_@n$ is $@m_@n=@P_@n/@Q_@n$. The step $\alpha_{@n+1}=1/(\alpha_@n-@b_@n)$ is $@P_{@n+1}=@b_@n@Q_@n-@P_@n$ and
$@Q_@n@Q_{@n+1}=\delta^2-@P_{@n+1}^2$. Let $@v$ be the $p$-adic valuation, and let $\rho$ satisfy $@v(\delta-\rho)>@v(\rho)$. Since
$\alpha_@n-@b_@n=(\delta-@P_{@n+1})/@Q_@n$, its valuation $@e_@n$ is $@v(@Q_{@n+1})-@v(\rho)$ if $@v(@P_{@n+1}-\rho)>@v(\rho)$, and is
$@v(@P_{@n+1}-\rho)-@v(@Q_@n)$ otherwise. Then $@v(\alpha_{@n+1})=-@e_@n$.
";

/// Lines stretch as far as they must, and fractions on neighbouring lines stay apart.
const SPACING: &str = r"\emergencystretch=\linewidth\lineskip=3pt\lineskiplimit=2pt";

/// The columns of a table, as shares of the line.
const WIDTHS: [f32; 5] = [0.06, 0.27, 0.22, 0.11, 0.28];

impl Proposition {
    /// The proposition and its proof, for a document that loads `amsmath`, `amssymb` and `amsthm`.
    pub fn to_latex(&self) -> String {
        let writer = Writer { proposition: self, tex: Tex { names: &self.problem.names, breaks: true } };
        let text = format!("{PREAMBLE}{}{}{}", writer.statement(), writer.proof(), writer.remarks());
        let names = &self.problem.names;
        let is_taken =
            |letter| names.places().any(|x| names.name(x).split(|c: char| !c.is_alphabetic()).next() == Some(letter));
        let choose = |text: String, (usual, spare)| {
            text.replace(&format!("@{usual}"), if is_taken(usual) { spare } else { usual })
        };
        LETTERS.into_iter().fold(text, choose)
    }

    /// The proposition alone, as one display that MathJax can set.
    pub fn to_mathjax(&self) -> String {
        let writer = Writer { proposition: self, tex: Tex { names: &self.problem.names, breaks: false } };
        let list =
            |conditions: &[String]| Vec::from_iter(conditions.iter().map(|one| writer.tex.text(one))).join(",\\ ");
        let name = self.problem.algorithm.name().replace(['\\', '{', '}', '$'], "");
        let mut rows = vec![format!("{}\\text{{ under }}\\texttt{{{name}}}:", writer.tex.tree(&self.problem.tree))];
        for case in &self.cases {
            let (head, period) = writer.quotients(case);
            let head: String = head.iter().map(|b| format!("{{{b}}},\\ ")).collect();
            let period = Vec::from_iter(period.iter().map(|b| format!("{{{b}}}"))).join(",\\ ");
            rows.push(format!(
                "\\left[{head}\\overline{{{period}}}\\right]\\quad\\text{{for }}{}",
                list(&case.conditions)
            ));
        }
        rows.extend(self.open.iter().map(|open| format!("\\text{{open for }}{}", list(&open.conditions))));
        rows.extend(writer.counterexample().map(|values| format!("\\text{{the claim is false at }}{}", list(&values))));
        format!("$$\\begin{{aligned}}&{}\\end{{aligned}}$$", rows.join("\\\\&"))
    }
}

struct Writer<'a> {
    proposition: &'a Proposition,
    tex: Tex<'a>,
}

impl Writer<'_> {
    fn speller(&self) -> Speller<'_> {
        Speller { names: self.tex.names, absolute: &[] }
    }

    fn polynomial(&self, f: &Polynomial) -> String {
        self.tex.text(&self.speller().product(f))
    }

    fn conditions(&self, conditions: &[String]) -> String {
        in_words(conditions.iter().map(|one| format!("${}$", self.tex.text(one))).collect())
    }

    fn quotients(&self, case: &Case) -> (Vec<String>, Vec<String>) {
        let mut head: Vec<_> = case.quotients.iter().map(|b| self.tex.text(b)).collect();
        let period = head.split_off(case.preperiod);
        (head, period)
    }

    fn counterexample(&self) -> Option<Vec<String>> {
        Some(self.proposition.counterexample()?.iter().map(|(name, value)| format!("{name} == {value}")).collect())
    }

    fn algorithm(&self) -> String {
        let algorithm = &self.proposition.problem.algorithm;
        let floors = |cycle: &[Floor]| {
            let meanings = [
                (Floor::T_SIGN, r"$@t_\pm$ is $@t$ if that leaves a unit, and else $@t-\operatorname{sign}(@t)$"),
                (Floor::BAR, r"$\bar @s_\infty$ is $\bar @s$ on $\mathbb{Z}_p$, and else $\bar @t$"),
                (
                    Floor::LAGRANGE,
                    r"$\bar @s_{1/2}$ is $\bar @s$ on a $p$-adic integer whose trace is at most 1 in size, and else $\bar @t$",
                ),
            ];
            let meanings =
                meanings.iter().filter(|entry| cycle.contains(&entry.0)).map(|entry| format!(" (here {})", entry.1));
            let names: Vec<_> = cycle.iter().map(|&floor| floor_name(floor)).collect();
            format!(
                "{} {}{}",
                names.join(", "),
                if cycle.len() > 1 { "in turn" } else { "at every step" },
                String::from_iter(meanings)
            )
        };
        match (algorithm.name(), algorithm.kind()) {
            ("browkin1", _) => "Browkin's first algorithm".into(),
            ("browkin2", _) => "Browkin's second algorithm".into(),
            ("murru", _) => "the algorithm of Murru and Romeo".into(),
            (name @ ("alg4" | "alg5" | "alg6"), _) => format!("Algorithm~{} of Wang and Deng", &name[3..]),
            ("lagrange", _) => {
                r"the algorithm that takes $\bar @s$ on a $p$-adic integer whose trace is at most 1 in size, and $\bar @t$ elsewhere".into()
            }
            (_, AlgorithmKind::Floors { cycle, .. }) => format!("the algorithm that takes {}", floors(cycle)),
            (name, _) => format!("the rule \\texttt{{{}}}", escaped(name.trim_start_matches("rule:"))),
        }
    }

    /// The sentence that introduces the variables and α.
    fn setting(&self) -> String {
        let (names, mut parts) = (self.tex.names, Vec::new());
        parts.push(
            self.proposition
                .prime
                .map_or("$p$ be an odd prime".into(), |p| format!("${}$", self.tex.text(&format!("p == {p}")))),
        );
        parts.extend(names.has_exponent().then(|| format!("let ${}$ be a positive integer", self.tex.name(EXPONENT))));
        match Vec::from_iter(names.parameters().map(|x| format!("${}$", self.tex.name(x)))) {
            none if none.is_empty() => {}
            one if one.len() == 1 => parts.push(format!("let {} be an integer", one[0])),
            several => parts.push(format!("let {} be integers", in_words(several))),
        }
        let family = self.tex.tree(&self.proposition.problem.tree);
        format!(
            "Let {}, and suppose that $\\alpha={family}$ is irrational and lies in $\\mathbb{{Q}}_p$.\n\
             The square root is the one with a positive leading balanced digit.\n",
            parts.join(", ")
        )
    }

    fn statement(&self) -> String {
        let groups = self.proposition.groups();
        if groups.is_empty() {
            return format!(
                "\\par\\medskip{{{SPACING}\\noindent\n{}No closed form of its expansion under {} is proved.\\par}}\n",
                self.setting(),
                self.algorithm()
            );
        }
        // A bar cannot break inside a quotient, so a star marks the periods if one is wide.
        let has_bars = self.proposition.cases.iter().flat_map(|case| self.quotients(case).1).all(|b| fits_a_line(&b));
        let item = |group: &Group| {
            let alternatives: Vec<_> = group.cases.iter().map(|case| self.conditions(&case.conditions)).collect();
            let (head, period) = self.quotients(&group.cases[0]);
            // Each quotient is a formula of its own, so that a minus is a sign and the line can break.
            let head: String = head.iter().map(|b| format!("${b}$, ")).collect();
            let period = if has_bars {
                let height = if period.iter().any(|b| b.contains(['^', '{'])) { "2.7" } else { "1.6" };
                let barred = |(n, b): (usize, &String)| {
                    let comma = if n + 1 < period.len() { ",\\ " } else { "" };
                    format!("$\\overline{{\\rule{{0pt}}{{{height}ex}}\\smash[t]{{{b}}}{comma}}}$")
                };
                Vec::from_iter(period.iter().enumerate().map(barred)).join("\\allowbreak%\n")
            } else {
                format!("({})$^*$", Vec::from_iter(period.iter().map(|b| format!("${b}$"))).join(", "))
            };
            let (conditions, warning) = (alternatives.join(", or if "), group.warning());
            format!("If {conditions}, then it is\\\\*[2pt]\n\\textup{{[{head}{period}]}}{warning}.\n")
        };
        let items = match &groups[..] {
            [only] => format!("\\par\\raggedright {}", item(only)),
            all => format!(
                "\\begin{{enumerate}}\\raggedright\n{}\\end{{enumerate}}\n",
                String::from_iter(all.iter().map(|group| format!("\\item {}", item(group))))
            ),
        };
        format!(
            "\\begin{{proposition}}{SPACING}\n{}\
             Consider the expansion of $\\alpha$ under {}{}.\n{items}\\end{{proposition}}\n",
            self.setting(),
            self.algorithm(),
            if has_bars { "" } else { ", with a star on the part that repeats" }
        )
    }

    fn proof(&self) -> String {
        let groups = self.proposition.groups();
        if groups.is_empty() {
            return String::new();
        }
        let is_single = |part: &Part| self.tex.names.places().all(|x| part.region.value(x).is_some());
        let has_table = |part: &&Part| !is_single(part) || self.tex.names.places().count() == 1;
        let (mut body, mut singles) = (String::new(), Vec::new());
        for (number, group) in groups.iter().enumerate() {
            for (case, parts) in group.cases.iter().zip(group.proofs) {
                for part in parts {
                    let conditions = self.conditions(&self.conditions_of(case, part));
                    if has_table(&part) {
                        let heading =
                            if groups.len() > 1 { format!("\\emph{{Case {}.}} ", number + 1) } else { String::new() };
                        body += &format!("\\par\\medskip\\noindent {heading}Let {conditions}.\n{}", self.part(part));
                    } else {
                        singles.push(format!("for {conditions}"));
                    }
                }
            }
        }
        if !singles.is_empty() {
            let lead = if body.is_empty() { "There is" } else { "\\par\\medskip\\noindent There remains" };
            body += &format!(
                "{lead} a single number {}. Each is expanded in the same way, until its state returns.\n",
                singles.join("; ")
            );
        }
        let steps = self.proposition.proofs.iter().flatten().flat_map(|part| &part.steps);
        format!("\\begin{{proof}}{SPACING}\n{METHOD}\n{}{body}\\end{{proof}}\n", criteria(&steps.collect::<Vec<_>>()))
    }

    /// The conditions of a case and of one part of its proof, with each variable's bounds stated once.
    fn conditions_of(&self, case: &Case, part: &Part) -> Vec<String> {
        let (names, region) = (self.tex.names, &part.region);
        let all: Vec<_> = case.conditions.iter().chain(&part.conditions).collect();
        let mut stated = Vec::new();
        for x in names.places() {
            let (name, is_about) = (names.name(x), |signs: &[&str]| {
                all.iter().any(|one| signs.iter().any(|sign| bound(one, names.name(x), sign).is_some()))
            });
            match region.value(x) {
                Some(value) => stated.push(format!("{name} == {value}")),
                None => {
                    stated
                        .extend(region.low[x].filter(|_| is_about(&[">=", ">"])).map(|low| format!("{name} >= {low}")));
                    stated.extend(
                        region.high[x].filter(|_| is_about(&["<=", "<"])).map(|high| format!("{name} <= {high}")),
                    );
                }
            }
        }
        let is_stated = |one: &str| {
            let is_outside =
                |x: usize, value| region.low[x] > Some(value) || region.high[x].is_some_and(|high| high < value);
            names.places().any(|x| {
                [">=", ">", "<=", "<", "=="].iter().any(|sign| bound(one, names.name(x), sign).is_some())
                    || bound(one, names.name(x), "!=").is_some_and(|value| is_outside(x, value))
            })
        };
        if names.places().any(|x| region.value(x).is_none()) {
            for one in all.into_iter().filter(|one| !is_stated(one)) {
                stated.extend((!stated.contains(one)).then(|| one.clone()));
            }
        }
        stated
    }

    fn part(&self, part: &Part) -> String {
        let (number, last) = (&part.number, part.steps.len());
        let radicand = match number.radicand.1.to_constant() {
            Some(_) if number.radicand.0.is_integral() => self.speller().sum(&number.radicand.0),
            _ => self.speller().quotient(&number.radicand.0, &number.radicand.1),
        };
        let delta = match self.speller().product(&number.multiplier).as_str() {
            "1" => format!("sqrt({radicand})"),
            multiplier => format!("({multiplier})*sqrt({radicand})"),
        };
        let delta = self.tex.names.parse_number(&delta).map_or_else(|_| escaped(&delta), |tree| self.tex.tree(&tree));
        let mut text = format!(
            "Take $\\delta={delta}$. The leading term of the square root is ${}$, so we may take $\\rho={}$.\n\
             \\par\\smallskip{{\\footnotesize\\hrule\\nobreak\n",
            self.polynomial(&part.root),
            self.polynomial(&(&number.multiplier * &part.root)),
        );
        text += &row(["$@n$", "$\\alpha_@n$", "$@b_@n$", "$@e_@n$", "inequality"].map(String::from));
        text += "\\nobreak\\hrule\\nobreak\n";
        for (n, step) in part.steps.iter().enumerate() {
            let state = format!(
                "$@P_{{{n}}}={}$\\\\$@Q_{{{n}}}={}$",
                self.polynomial(&step.state.P),
                self.polynomial(&step.state.Q)
            );
            let quotient = format!("${}$", self.polynomial(&step.quotient));
            let gain = format!("${}$", self.tex.text(&self.speller().sum(&step.gain.to_polynomial())));
            text += &row([n.to_string(), state, quotient, gain, self.inequality(part, n, step)]);
        }
        let first = part.returns_to;
        text + &format!(
            "\\nobreak\\hrule}}\\smallskip\n\\noindent Now $@P_{{{last}}}=@P_{{{first}}}$ and $@Q_{{{last}}}=@Q_{{{first}}}$, \
             at the same place in the algorithm's cycle, so the steps from {first} to {} repeat.\n",
            last - 1
        )
    }

    /// The floor function, what chose it, and the inequality that makes b its value.
    fn inequality(&self, part: &Part, n: usize, step: &Step) -> String {
        let (b, P, Q) = (&step.quotient, &step.state.P, &step.state.Q);
        let size = |f: &Polynomial, g: &Polynomial| {
            let product = f * g;
            if part.region.proves(&product, Relation::AtLeast)
                || [f, g].map(|f| part.region.sign(f)).windows(2).all(|s| s[0].is_ok() && s[0] == s[1])
            {
                self.tex.text(&self.speller().quotient(f, g))
            } else if part.region.proves(&product, Relation::AtMost) {
                self.tex.text(&self.speller().quotient(&-f, g))
            } else {
                format!("\\lvert {}\\rvert ", self.tex.text(&self.speller().quotient(f, g)))
            }
        };
        let is_wide = matches!(step.floor, Floor::S | Floor::S_BAR);
        let width = if is_wide { part.region.variable(PRIME) } else { Polynomial::integer(1) };
        let half = self.tex.text(&self.speller().quotient(&width, &Polynomial::integer(2)));
        let (one, distance) = (Polynomial::integer(1), b * Q - P);
        let mut lines = vec![match step.bound {
            Bound::NearZero => format!("{}\\allowbreak<{half}", size(b, &one)),
            Bound::NearMean => format!("{}\\allowbreak<{half}", size(&distance, Q)),
            Bound::NearMeanOrTied => format!("{}\\allowbreak\\le {half}", size(&distance, Q)),
            Bound::Across => format!("\\frac12<{}\\allowbreak<1", size(b, &one)),
        }];
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for (test, holds) in &step.reasons {
            let (Test::Valuation(asked, _) | Test::Mean(asked, _)) = test;
            let relation = if *holds { *asked } else { negated(*asked) };
            match test {
                Test::Valuation(_, bound) if n == 0 => {
                    lines.push(format!("@v(\\alpha_0){} {}", sign(relation), self.tex.text(&bound.to_string())));
                }
                Test::Valuation(..) => {}
                Test::Mean(_, bound) if relation.holds(Ordering::Less) => {
                    above.push(format!("\\allowbreak{} {}", sign(relation), self.tex.tree(bound)));
                }
                Test::Mean(_, bound) => below.push(format!("{}{} ", self.tex.tree(bound), sign(mirrored(relation)))),
            }
        }
        let mean = format!("@m_{{{n}}}={}", self.tex.text(&self.speller().quotient(P, Q)));
        for index in 0..below.len().max(above.len()) {
            let [below, above] = [&below, &above].map(|bounds| bounds.get(index).map_or("", String::as_str));
            lines.push(format!("{below}{mean}{above}"));
        }
        format!(
            "{}: {}",
            floor_name(step.floor),
            Vec::from_iter(lines.iter().map(|line| format!("${line}$"))).join(", ")
        )
    }

    /// What is left open, and what refutes a claim.
    fn remarks(&self) -> String {
        let open: Vec<_> =
            self.proposition.open.iter().map(|open| format!("for {}", self.conditions(&open.conditions))).collect();
        let mut text = String::new();
        if !open.is_empty() && !self.proposition.cases.is_empty() {
            text += &format!("Nothing is claimed {}.\n", open.join("; "));
        }
        if let Some(values) = self.counterexample() {
            text += &format!("The claimed form is false for {}.\n", self.conditions(&values));
        }
        if text.is_empty() { text } else { format!("{{{SPACING}\\noindent {text}\\par}}\n") }
    }
}

/// The integer that a condition compares this variable with, by this sign.
fn bound(condition: &str, name: &str, sign: &str) -> Option<i128> {
    condition.strip_prefix(&format!("{name} {sign} "))?.parse().ok()
}

fn in_words(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

fn floor_name(floor: Floor) -> String {
    match floor {
        Floor::S => "$@s$",
        Floor::T => "$@t$",
        Floor::S_BAR => "$\\bar @s$",
        Floor::T_BAR => "$\\bar @t$",
        Floor::T_SIGN => "$@t_\\pm$",
        Floor::BAR => "$\\bar @s_\\infty$",
        _ => "$\\bar @s_{1/2}$",
    }
    .into()
}

/// How to tell that b is the value of each floor function that occurs.
fn criteria(steps: &[&Step]) -> String {
    let uses = |floor| steps.iter().any(|step| step.floor == floor);
    let criteria = [
        (Floor::S, r"is $@s(\alpha_@n)$ if $@e_@n\ge1$ and $\lvert @b_@n\rvert<p/2$"),
        (Floor::T, r"is $@t(\alpha_@n)$ if $@e_@n\ge0$ and $\lvert @b_@n\rvert<1/2$"),
        (Floor::S_BAR, r"is $\bar @s(\alpha_@n)$ if $@e_@n\ge1$ and $\lvert @b_@n-@m_@n\rvert<p/2$"),
        (Floor::T_BAR, r"is $\bar @t(\alpha_@n)$ if $@e_@n\ge0$ and $\lvert @b_@n-@m_@n\rvert<1/2$"),
    ];
    let criteria: Vec<_> = criteria.iter().filter(|entry| uses(entry.0)).map(|entry| entry.1).collect();
    let mut text = String::from(r"Under the conditions of its case, each $@b_@n$ below lies in $\mathbb{Z}[1/p]$.");
    if !criteria.is_empty() {
        text += &format!("\nSuch a number {}.", criteria.join("; it "));
    }
    if uses(Floor::T_SIGN) {
        text += "\nThe function $@t_\\pm$ is $@t$ if that leaves a unit, and else $@t-\\operatorname{sign}(@t)$. So $@b_@n$ is its value \
                 if $@b_@n=0$ and $@e_@n\\ge0$; if $@e_@n=0$ and $\\lvert @b_@n\\rvert<1/2$; or if $1/2<\\lvert @b_@n\\rvert<1$ and \
                 $@v(\\alpha_@n-@b_@n+\\operatorname{sign}@b_@n)\\ge1$, which the same formula shows wherever that inequality is listed.";
    }
    if steps.iter().any(|step| step.bound == Bound::NearMeanOrTied) {
        text += "\nA tie goes to the number further from zero. That is $@b_@n$ wherever $\\le$ is listed, since at a tie $@b_@n-@m_@n$ has the sign of $@m_@n$.";
    }
    text + "\nThe last column of a table names the floor function of the step, and bounds the absolute value in its criterion.\n"
}

/// One row of a table. It is a line of boxes, so that a long table breaks between pages and columns.
fn row(cells: [String; 5]) -> String {
    let cell = |(cell, width): (&String, &f32)| {
        format!("\\parbox[t]{{{width}\\linewidth}}{{\\raggedright\\lineskip=2pt\\strut {cell}\\strut}}")
    };
    format!(
        "\\vskip2pt\\noindent{}\\par\\vskip2pt\n",
        Vec::from_iter(cells.iter().zip(&WIDTHS).map(cell)).join("\\hfill\n  ")
    )
}
