//! Reading one of our CSV files, also after a spreadsheet has saved it again.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::numeral;
use crate::error::{Error, Result, excerpt};
use crate::experiment::comparable_label;
use crate::files::encoding::{check_encoding, decode_narrow, wide_encoding};

/// A stream of rows from a results file.
///
/// It undoes byte-order marks, UTF-16, Windows-1252, CRLF, semicolons or tabs, quotes, title lines, empty rows,
/// decimal commas and separators of thousands. Digits that a spreadsheet has rounded away are an error.
pub(crate) struct Sheet {
    path: PathBuf,
    reader: csv::Reader<Box<dyn Read + Send + Sync>>,
    record: csv::ByteRecord,
    header: Vec<String>,
    /// Whether 1.234,5 is how numbers are written.
    has_decimal_commas: bool,
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellKind {
    /// Integers, or the `x=…` of a listed number.
    Integer,
    /// Decimals, or `none`.
    Decimal,
    /// Text, which compares without regard to case.
    Text,
    /// The same, but never missing.
    Label,
}

impl CellKind {
    /// The kind of a column of jobs.csv or summary.csv.
    pub fn of_column(name: &str) -> Self {
        match name {
            "algorithm" => Self::Label,
            "status" | "counted" | "converges" | "stalled" | "stopped" | "valuations" | "quotients" => Self::Text,
            _ if name.starts_with("mean_")
                || matches!(name, "growth" | "exponent" | "real_limit" | "last_convergent") =>
            {
                Self::Decimal
            }
            _ => Self::Integer,
        }
    }
}

/// What R, pandas, Julia and databases write for an empty cell.
const MISSING: [&str; 6] = ["NA", "<NA>", "#N/A", "NaN", "NULL", "missing"];
const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

impl Sheet {
    /// Opens a file and finds its header: the first row with a cell `p`.
    pub fn open(path: &Path) -> Result<Self> {
        let unreadable =
            |error| Error::BadInput(format!("cannot read {}: {error}; make it with `padic-cf run`", path.display()));
        let mut bytes = BufReader::new(File::open(path).map_err(unreadable)?);
        check_encoding(bytes.fill_buf().map_err(unreadable)?, path)?;
        let encoding = wide_encoding(bytes.fill_buf().map_err(unreadable)?);
        let mut decoded =
            DecodeReaderBytesBuilder::new().encoding(encoding).utf8_passthru(true).strip_bom(true).build(bytes);
        let mut start = Vec::new();
        decoded.by_ref().take(1 << 16).read_to_end(&mut start).map_err(unreadable)?;

        let is_p = |cell: &[u8]| decode_narrow(cell).trim().trim_matches(['"', '\'']).trim().eq_ignore_ascii_case("p");
        let delimiter_of = |line: &[u8]| {
            let splits = |delimiter: &u8| line.contains(delimiter) && line.split(|byte| byte == delimiter).any(is_p);
            DELIMITERS.into_iter().find(splits)
        };
        let Some(delimiter) = start.split(|byte| b"\r\n".contains(byte)).find_map(delimiter_of) else {
            let remedy = "save it as CSV with its first row, or make it again with `padic-cf run`";
            return Err(Error::BadInput(format!("{} has no header with a column `p`; {remedy}", path.display())));
        };
        let input: Box<dyn Read + Send + Sync> = Box::new(std::io::Cursor::new(start).chain(decoded));
        let reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(input);
        let record = csv::ByteRecord::new();
        let mut sheet =
            Self { path: path.into(), reader, record, header: Vec::new(), has_decimal_commas: delimiter == b';' };
        while sheet.advance()? && !sheet.record.iter().any(is_p) {}
        sheet.header = sheet.record.iter().map(|cell| decode_narrow(cell).trim().into()).collect();
        Ok(sheet)
    }

    /// The names of the columns, as written.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let (exact, name) = (self.header.iter().position(|found| found == name), comparable_label(name));
        let position = |name: &str| self.header.iter().position(|found| comparable_label(found) == name);
        // R turns `rstep:4` into `rstep.4`.
        exact
            .or_else(|| position(&name))
            .or_else(|| position(&name.replace(|c: char| !c.is_alphanumeric() && c != '_', ".")))
    }

    /// The index of a column that must be there.
    pub fn column(&self, name: &str) -> Result<usize> {
        let missing = || format!("{} has no column `{name}`; make it again with `padic-cf run`", self.path.display());
        self.find(name).ok_or_else(|| Error::BadInput(missing()))
    }

    /// Moves to the next row that is not empty, and tells whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        while self
            .reader
            .read_byte_record(&mut self.record)
            .map_err(|error| Error::BadInput(format!("{}: {error}", self.path.display())))?
        {
            if self.record.as_slice().iter().any(|byte| !byte.is_ascii_whitespace() && *byte != 0x1A) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A cell of the current row, as it stands.
    pub fn raw(&self, column: usize) -> Cow<'_, str> {
        decode_narrow(self.record.get(column).unwrap_or_default().trim_ascii())
    }

    /// A cell of the current row, spelt as we write it, but with no zeros at the end of a decimal.
    pub fn cell(&self, column: usize, kind: CellKind) -> Result<Cow<'_, str>> {
        let text = self.raw(column);
        if kind != CellKind::Label && MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark)) {
            return Ok("".into());
        }
        let is_text = matches!(kind, CellKind::Text | CellKind::Label);
        let is_clean = |byte: u8| byte.is_ascii_digit() || byte.is_ascii_lowercase();
        if text.bytes().all(is_clean) && (is_text || !text.contains('e')) && !(text.len() > 1 && text.starts_with('0'))
        {
            return Ok(text);
        }
        let text = text.trim();
        if is_text {
            return Ok(comparable_label(text).into());
        }
        if text.starts_with(char::is_alphabetic) {
            return Ok(text.to_lowercase().into());
        }
        let numeral = numeral::normalise(text, kind == CellKind::Integer, self.has_decimal_commas);
        numeral.map(Cow::from).map_err(|cause| self.error(column, &format!("cannot use `{}`: {cause}", excerpt(text))))
    }

    /// A cell that holds a count, or nothing.
    pub fn count(&self, column: usize) -> Result<Option<u64>> {
        let text = self.cell(column, CellKind::Integer)?;
        let not_a_count = |_| self.error(column, &format!("`{}` is not a count", excerpt(&text)));
        (!text.is_empty()).then(|| text.parse().map_err(not_a_count)).transpose()
    }

    pub fn error(&self, column: usize, problem: &str) -> Error {
        let (line, name) = (self.record.position().map_or(0, csv::Position::line), &self.header[column]);
        let remedy = "restore the file, or make it again with `padic-cf run`";
        Error::BadInput(format!("{}, line {line}, column {name}: {problem}; {remedy}", self.path.display()))
    }
}
