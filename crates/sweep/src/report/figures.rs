//! Which figures a report has, and those of the shares and the distributions.

use padic_cf_charts::{Figure, Point, Scale, Series, Text};

use super::axis::Axis;
use super::entry::Basis;
use super::findings::Findings;
use super::prose::{joined, phrase, words};
use super::scope::sentences;

/// The most points of `by-prime`, in all its series. They take a quarter of the memory that pdfLaTeX has free.
const MOST_POINTS: usize = 16_000;
/// Beyond that, primes are pooled if they share one of so many stretches of the axis.
const STRETCHES: usize = 2000;
pub(super) const PERIOD_PREFIX: &str = "period-by-";
pub(super) const SHARE_PREFIX: &str = "share-by-";
pub(super) const VALUATIONS_PREFIX: &str = "valuations-p";
/// In the order of `RECORDS`: the stem of each file, the length, and the expansions that have it.
const DISTRIBUTIONS: [(&str, &str, &str, Basis); 3] = [
    ("preperiods", "pre-period", "periodic", Basis::Periods),
    ("periods", "period", "periodic", Basis::Periods),
    ("lengths", "length", "finite", Basis::Lengths),
];

pub(super) struct NamedFigure {
    /// The stem of its files.
    pub name: String,
    pub caption: Text,
    pub figure: Figure,
}

/// Whether some report has a figure of this name.
pub(super) fn is_figure_name(name: &str) -> bool {
    matches!(name, "by-prime" | "by-cap")
        || DISTRIBUTIONS.iter().any(|kind| kind.0 == name)
        || [PERIOD_PREFIX, SHARE_PREFIX, VALUATIONS_PREFIX].iter().any(|prefix| name.starts_with(prefix))
}

pub(super) fn percent((part, whole): (u64, u64)) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

pub(super) fn scale_of_primes(primes: &[u64]) -> Scale {
    if primes.last().map(|greatest| greatest / 50) > primes.first().copied() {
        Scale::Logarithmic
    } else {
        Scale::Linear
    }
}

/// Numbers a name that an earlier one has, in either case: to macOS and Windows, `period-by-P` is `period-by-p`.
fn tell_apart(figures: &mut [NamedFigure]) {
    let names: Vec<_> = figures.iter().map(|figure| figure.name.to_lowercase()).collect();
    for (index, figure) in figures.iter_mut().enumerate() {
        let earlier = names[..index].iter().filter(|name| **name == names[index]).count();
        figure.name.extend((earlier > 0).then(|| format!("-{}", earlier + 1)));
    }
}

/// Of series with the same points only the last can be seen, so a note names them all.
fn note_coincidences(series: &mut [Series]) {
    for index in 0..series.len() {
        let same = series.iter().filter(|other| other.points == series[index].points);
        let labels: Vec<_> = same.map(|other| other.label.clone()).collect();
        // A label may have commas of its own.
        let note = (labels.len() > 1).then(|| phrase("These coincide: @.", &[&joined(&labels, "; ")]));
        series[index].notes.extend(note);
    }
}

impl Findings {
    /// Those that have something to show.
    pub fn figures(&self) -> Vec<NamedFigure> {
        let mut all = Vec::new();
        if self.can_settle {
            all.extend([self.by_prime(), self.by_cap()]);
            all.extend((0..DISTRIBUTIONS.len()).map(|kind| self.distribution(kind)));
            all.extend(self.trends.iter().map(|trend| trend.figure(self)));
            all.extend(self.parameter_figures());
        }
        all.extend(self.valuations.iter().map(|(&p, counts)| self.valuations_figure(p, counts)));
        tell_apart(&mut all);
        all.iter_mut().for_each(|named| note_coincidences(&mut named.figure.series));
        all.retain(|named| !named.figure.is_empty());
        all
    }

    /// One for each column, whose index `points` gets.
    pub fn series(&self, basis: Basis, points: impl Fn(usize) -> Vec<Point>) -> Vec<Series> {
        let series = |column: usize| {
            let mut series = Series::new(self.entries[column].heading(basis), points(column));
            (series.is_dotted, series.notes) = (self.entries[column].is_flagged(basis), self.notes(column, basis));
            series
        };
        (0..self.entries.len()).map(series).collect()
    }

    /// `pooling` is a clause that says which points are pooled, if any are. An SVG has no caption, and gets it as a note.
    pub fn named(
        &self,
        name: String,
        subject: Text,
        pooling: Option<Text>,
        shown: &[usize],
        mut figure: Figure,
    ) -> NamedFigure {
        let Some(pooling) = pooling else { return NamedFigure { name, caption: self.caption(subject, shown), figure } };
        let note = Text::new(format!("Here {}.", pooling.plain), "");
        figure.series.iter_mut().for_each(|series| series.notes.push(note.clone()));
        NamedFigure { name, caption: self.caption(phrase("@; @", &[&subject, &pooling]), shown), figure }
    }

    pub fn share(&self, against: &str, x_label: Text, x_scale: Scale, series: Vec<Series>) -> Figure {
        let (title, y_label) = (format!("Share {} {against}", self.settled), format!("{} (%)", self.settled));
        let mut figure = Figure::new(title, x_label, y_label.into(), series);
        (figure.x_scale, figure.y_top) = (x_scale, Some(100.0));
        figure
    }

    /// The start of the caption of a figure of the counts.
    pub fn share_subject(&self) -> Text {
        phrase(&format!("The share of @ whose expansion was found to be {}", self.settled), &[&self.numbers()])
    }

    fn by_prime(&self) -> NamedFigure {
        let rows: Vec<_> = self.counts.rows.iter().filter(|row| row.last() > Some(&0)).cloned().collect();
        let [least, greatest] = [rows.first(), rows.last()].map(|row| row.map_or(1, |row| row[0].max(1)));
        let axis = Axis::new(words("prime $p$"), &least.into(), &greatest.into());
        let x_scale = scale_of_primes(&self.primes());
        let along = |p: u64| match x_scale {
            Scale::Logarithmic => (p as f64 / least as f64).ln(),
            _ => p.saturating_sub(least) as f64,
        };
        let most = MOST_POINTS / self.entries.len().max(1);
        let stretch = |row: &Vec<u64>| (along(row[0]) / along(greatest) * most.clamp(100, STRETCHES) as f64) as usize;
        let pools: Vec<_> = rows.chunk_by(|row, next| rows.len() > most && stretch(row) == stretch(next)).collect();
        let series = self.series(Basis::Counts, |column| {
            let point = |rows: &&[Vec<u64>]| {
                Some(Point::Known(axis.place(&rows[rows.len() / 2][0].into()), percent(self.counts.sum(rows, column))?))
            };
            pools.iter().filter_map(point).collect()
        });
        let first_pooled = pools.iter().find(|rows| rows.len() > 1).map(|rows| rows[0][0]);
        let pooling = first_pooled.map(|p| words(&format!(r"neighbouring primes are pooled from $p = {p}$ on")));
        let subject = phrase("@, for @", &[&self.share_subject(), &self.each_prime()]);
        let figure = self.share("by prime", axis.label.clone(), x_scale, series);
        self.named("by-prime".into(), subject, pooling, &self.all_columns(), figure)
    }

    fn by_cap(&self) -> NamedFigure {
        let series = self.series(Basis::Periods, |column| {
            let column = &self.statistics[column];
            let point = |(cap, count)| Some(Point::Known(cap as f64, percent((count, column.jobs))?));
            column.settled_by_cap().filter_map(point).collect()
        });
        let (n, verb) =
            (self.free_letter("nNt"), if self.settled == "periodic" { "repeats" } else { "ends or repeats" });
        let subject = format!("The share of @ whose expansion {verb} within ${n}$ steps, for @");
        let greatest = self.statistics.iter().map(|column| column.greatest_cap).max().unwrap_or(0);
        let ends = self.statistics.iter().any(|column| column.least_cap < greatest);
        let ends = ends.then(|| words("A line ends at the fewest steps that its algorithm was allowed at any prime"));
        NamedFigure {
            name: "by-cap".into(),
            caption: sentences([Some(phrase(&subject, &[&self.numbers(), &self.all_primes()])), ends]),
            figure: self.share(
                &format!("within {n} steps"),
                words(&format!("steps ${n}$")),
                Scale::Logarithmic,
                series,
            ),
        }
    }

    fn distribution(&self, kind: usize) -> NamedFigure {
        let ((name, length, status, basis), n) = (DISTRIBUTIONS[kind], self.free_letter("nNt"));
        let series = self.series(basis, |column| {
            let bins = &self.statistics[column].histograms[kind];
            let first = bins.iter().position(|&count| count > 0).unwrap_or(0);
            let end = bins.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1);
            let point = |bin: usize| Some(Point::Known(bin as f64, percent((bins[bin], bins.iter().sum()))?));
            (first..end).filter_map(point).collect()
        });
        let x_label = words(&format!("{length}, from ${n}$ to $2{n} - 1$"));
        let mut figure = Figure::new(format!("Distribution of the {length}"), x_label, "share (%)".into(), series);
        figure.x_scale = Scale::Bins;
        let subject = format!("The distribution of the {length} over the {status} expansions found among @, for @");
        let subject = phrase(&subject, &[&self.numbers(), &self.all_primes()]);
        let bins = words(&format!(r"the point at ${n} \ge 1$ covers ${n}$ to $2{n} - 1$"));
        let caption = self.caption(phrase("@; @", &[&subject, &bins]), &self.all_columns());
        NamedFigure { name: name.into(), caption, figure }
    }
}
