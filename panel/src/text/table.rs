//! Rows of cells from a CSV file as spreadsheets and instruments write it, one at a time.

use super::TextReader;
use anyhow::{ensure, Result};
use std::collections::VecDeque;
use std::io::{BufRead, Read};

const MAX_LINE_BYTES: u64 = 64 * 1024;
/// Lines that are looked at to find the separator.
const HEAD_LINES: usize = 100;

/// A line that is not empty, without the empty cells at its end.
pub struct Row {
    /// The line of the file, from 1.
    pub number: u64,
    pub cells: Vec<String>,
}

impl Row {
    /// Whether the line starts with `#`.
    pub fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#') && !self.cell(0).eq_ignore_ascii_case("#n/a")
    }

    /// The cell in `column`, from 0; empty past the end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// A table in any encoding, separated by tabs, semicolons, bars, commas or spaces.
pub struct Table<R> {
    text: TextReader<R>,
    lines_read: u64,
    head: VecDeque<(u64, String)>,
    separator: char,
}

impl<R: Read> Table<R> {
    pub fn new(source: R) -> Result<Self> {
        let mut table = Self {
            text: TextReader::new(source),
            lines_read: 0,
            head: VecDeque::new(),
            separator: ' ',
        };
        while table.head.len() < HEAD_LINES {
            let Some(line) = table.read_line()? else {
                break;
            };
            table.head.push_back(line);
        }
        // Titles come first, so the later lines decide. A comma loses to the others because it may be a decimal one.
        let later = || table.head.iter().skip(table.head.len() / 2);
        let splits_most = |&separator: &char| {
            2 * later()
                .filter(|(_, line)| split(line, separator).len() > 1)
                .count()
                > later().count()
        };
        table.separator = ['\t', ';', '|', ',']
            .into_iter()
            .find(splits_most)
            .unwrap_or(' ');
        Ok(table)
    }

    pub fn separator(&self) -> char {
        self.separator
    }

    pub fn next_row(&mut self) -> Result<Option<Row>> {
        loop {
            let line = if self.head.is_empty() {
                self.read_line()?
            } else {
                self.head.pop_front()
            };
            let Some((number, line)) = line else {
                return Ok(None);
            };
            let cells = split(&line, self.separator);
            if !cells.is_empty() {
                return Ok(Some(Row { number, cells }));
            }
        }
    }

    fn read_line(&mut self) -> Result<Option<(u64, String)>> {
        loop {
            let mut bytes = Vec::new();
            if self
                .text
                .by_ref()
                .take(MAX_LINE_BYTES + 1)
                .read_until(b'\n', &mut bytes)?
                == 0
            {
                return Ok(None);
            }
            self.lines_read += 1;
            let (number, limit) = (self.lines_read, MAX_LINE_BYTES >> 10);
            ensure!(
                bytes.len() as u64 <= MAX_LINE_BYTES,
                "row {number} is longer than the limit of {limit} KiB"
            );
            let empty = bytes.iter().all(|byte| b" \t\n,;\"".contains(byte));
            if !empty {
                return Ok(Some((number, String::from_utf8_lossy(&bytes).into_owned())));
            }
        }
    }
}

fn split(line: &str, separator: char) -> Vec<String> {
    let mut quoted = false;
    let at_separator = |c: char| {
        quoted ^= c == '"';
        !quoted && c == separator
    };
    let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}');
    let cells = line
        .split(at_separator)
        .filter(|cell| separator != ' ' || !cell.is_empty());
    let mut cells: Vec<String> = cells
        .map(|cell| cell.trim_matches(padding).to_string())
        .collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// A finite number with a decimal point or comma.
pub fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".")
        .replace('\u{2212}', "-")
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// The commonest of some lengths; the larger on a tie.
pub fn commonest(lengths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut lengths: Vec<usize> = lengths.collect();
    lengths.sort_unstable();
    lengths
        .chunk_by(|a, b| a == b)
        .max_by_key(|run| run.len())
        .map(|run| run[0])
}
