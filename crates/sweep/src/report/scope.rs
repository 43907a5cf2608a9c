//! The range and the cap of an experiment in words, for captions.

use padic_cf_charts::Text;

use crate::error::excerpt;
use crate::experiment::{Column, Experiment};
use crate::grid::{Integers, Source, Variable};

fn joined(parts: &[Text], separator: &str) -> Text {
    let join = |form: fn(&Text) -> &str| parts.iter().map(form).collect::<Vec<_>>().join(separator);
    Text::new(join(|text| &text.plain), join(|text| &text.latex))
}

fn mathematics(plain: String) -> Text {
    let latex = plain.replace('_', r"\_").replace('≤', r"\le").replace('…', r"\dots");
    Text::new(plain, format!("${latex}$"))
}

fn values(Variable { name, values }: &Variable) -> Text {
    let number = |index: u64| excerpt(&values.get(index).to_string());
    let range = mathematics(format!("{} ≤ {name} ≤ {}", number(0), number(values.len() - 1)));
    match values {
        _ if values.len() <= 4 => {
            mathematics(format!("{name} = {}", (0..values.len()).map(number).collect::<Vec<_>>().join(", ")))
        }
        Integers::Range { step, .. } if *step == 1.into() => range,
        _ => joined(&[format!("{} values with", values.len()).into(), range], " "),
    }
}

fn caps(column: &Column) -> Text {
    let cap = |&(bound, steps): &(Option<u64>, u64)| match bound {
        Some(bound) => joined(&[format!("{steps} steps for").into(), mathematics(format!("p ≤ {bound}"))], " "),
        None => format!("{steps} steps").into(),
    };
    joined(&column.caps.0.iter().map(cap).collect::<Vec<_>>(), ", or else ")
}

/// Two sentences: the numbers and the primes, and the cap.
pub(super) fn scope(experiment: &Experiment, labels: &[Text]) -> Text {
    let Experiment { inputs, columns, primes, .. } = experiment;
    let numbers = match &inputs.source {
        Source::Radicands { squarefree: false } => Text::new("√D with", r"$\sqrt{D}$ with"),
        Source::Radicands { squarefree: true } => {
            Text::new("√D with D squarefree and", r"$\sqrt{D}$ with $D$ squarefree and")
        }
        Source::Fractions => Text::new("a/b in lowest terms with", "$a/b$ in lowest terms with"),
        Source::Family => {
            format!("{}{}", excerpt(inputs.family.formula()), if inputs.variables.is_empty() { "" } else { " with" })
                .into()
        }
        Source::Numbers(numbers) => format!("the {} listed in the experiment", numbers.len()).into(),
    };
    let variables = (!inputs.variables.is_empty())
        .then(|| joined(&inputs.variables.iter().map(values).collect::<Vec<_>>(), " and "));
    let numbers = joined(
        &[Some("The numbers are".into()), Some(numbers), variables].into_iter().flatten().collect::<Vec<_>>(),
        " ",
    );
    let primes = match primes[..] {
        [first, _, _, _, .., last] => {
            joined(&[format!("{} primes", primes.len()).into(), mathematics(format!("{first} ≤ p ≤ {last}"))], " ")
        }
        _ => values(&experiment.prime_variable()),
    };
    let each = |(column, label): (&Column, &Text)| joined(&[caps(column), label.clone()], " under ");
    let cap = match columns.iter().all(|column| column.caps.0 == columns[0].caps.0) {
        true => caps(&columns[0]),
        false => joined(&columns.iter().zip(labels).map(each).collect::<Vec<_>>(), "; "),
    };
    joined(&[numbers, ", for ".into(), primes, ". The cap is ".into(), cap, ".".into()], "")
}
