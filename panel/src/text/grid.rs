//! A square grid of numbers from a CSV file: a response matrix or an overdrive table.

use super::table::{self, Row, Table};
use crate::text::{self, either, excerpt};
use anyhow::{bail, ensure, Context, Result};
use std::path::Path;

const MAX_FILE_BYTES: u64 = 1 << 20;

/// A square grid of numbers.
///
/// The file may have titles, notes, empty rows, and a header row and column of levels. Where the headers count
/// down, the grid is turned so that they count up. Only the diagonal may have blank cells.
#[derive(Clone, Debug, PartialEq)]
pub struct NumberGrid {
    /// The file's other lines (titles, comments and notes), with their cells joined by `, `.
    pub titles: Vec<String>,
    /// The level of each row, if the file has a header column of numbers.
    pub row_levels: Option<Vec<u32>>,
    /// The level of each column, if the file has a header row of numbers.
    pub column_levels: Option<Vec<u32>>,
    cells: Vec<Vec<Option<f64>>>,
    file_rows: Vec<u64>,
    file_columns: Vec<usize>,
}

impl NumberGrid {
    /// Reads one grid whose side is among `sides`.
    pub fn read(path: &Path, sides: &[usize]) -> Result<Self> {
        Ok(read_stacked(path, sides, 1)?.swap_remove(0))
    }

    /// Reads the grids for red, green and blue: three, one below the other, or one that serves for all.
    pub fn read_per_colour(path: &Path, sides: &[usize]) -> Result<[Self; 3]> {
        let grids = read_stacked(path, sides, 3)?;
        Ok(std::array::from_fn(|colour| {
            grids[colour % grids.len()].clone()
        }))
    }

    /// Rows, and columns.
    pub fn side(&self) -> usize {
        self.cells.len()
    }

    /// A cell, counted from 0 without the headers; `None` for a blank on the diagonal.
    pub fn get(&self, row: usize, column: usize) -> Option<f64> {
        self.cells[row][column]
    }

    /// Where that cell is in the file, for a message: `row 4, column 2`, counted from 1 as a spreadsheet does.
    pub fn place(&self, row: usize, column: usize) -> String {
        format!(
            "row {}, column {}",
            self.file_rows[row],
            self.file_columns[column] + 1
        )
    }
}

fn read_stacked(path: &Path, sides: &[usize], most: usize) -> Result<Vec<NumberGrid>> {
    let read = || {
        let bytes = text::read_limited(path, MAX_FILE_BYTES)?;
        ensure!(
            !bytes.starts_with(b"PK\x03\x04"),
            "it is a spreadsheet's own format: save it as CSV"
        );
        ensure!(text::is_text(&bytes), "it is not a text file");
        let mut table = Table::new(&bytes[..])?;
        let (mut rows, mut titles) = (Vec::new(), Vec::new());
        while let Some(row) = table.next_row()? {
            if !row.is_comment() && !is_summary(&row) && (is_numeric(&row) || is_text_header(&row))
            {
                rows.push(row);
            } else {
                titles.push(row.cells.join(", "));
            }
        }
        let shape = Shape::of(&rows, sides, table.separator())?;
        let stacked = [shape.side * most, (shape.side + 1) * most].contains(&rows.len());
        rows.chunks(if stacked {
            rows.len() / most
        } else {
            rows.len()
        })
        .map(|rows| shape.grid(rows, titles.clone()))
        .collect()
    };
    let grids: Result<_> = read();
    grids.with_context(|| format!("cannot read the grid in {path:?}"))
}

/// A cell's number, with any unit of milliseconds taken off.
fn value(cell: &str) -> Option<f64> {
    table::number(cell.trim_start_matches('\'').trim_end_matches("ms").trim())
}

/// The level in a header such as `32`, `32.0`, `L32` or `to 32`.
fn level(cell: &str) -> Option<u32> {
    let level = table::number(cell.trim_matches(|c: char| !c.is_ascii_digit()))?;
    (level.fract() == 0.0).then_some(level as u32)
}

fn is_numeric(row: &Row) -> bool {
    let numbers = row
        .cells
        .iter()
        .filter(|cell| value(cell).is_some())
        .count();
    numbers >= 3 && 2 * numbers >= row.cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// Whether a spreadsheet has added this row below the grid.
fn is_summary(row: &Row) -> bool {
    let label = row
        .cells
        .iter()
        .find(|cell| !cell.is_empty())
        .map_or(String::new(), |cell| cell.to_lowercase());
    ["average", "avg", "mean", "total", "sum", "min", "max"]
        .iter()
        .any(|word| label.starts_with(word))
}

fn is_text_header(row: &Row) -> bool {
    let after_corner = row.cells.iter().skip_while(|cell| cell.is_empty()).skip(1);
    levels(after_corner.map(String::as_str)).is_ok_and(|levels| levels.len() > 4)
}

/// The cells as levels, if they count steadily up or down; otherwise the index of the first that does not.
fn levels<'a>(cells: impl Iterator<Item = &'a str>) -> Result<Vec<u32>, usize> {
    let levels: Vec<u32> = cells
        .enumerate()
        .map(|(index, cell)| level(cell).ok_or(index))
        .collect::<Result<_, _>>()?;
    let direction = levels.first().cmp(&levels.last());
    let out_of_order = levels
        .windows(2)
        .position(|pair| pair[0] == pair[1] || pair[0].cmp(&pair[1]) != direction);
    out_of_order.map_or(Ok(levels), |index| Err(index + 1))
}

/// Where the numbers are in each row.
struct Shape {
    side: usize,
    first_column: usize,
    has_header_column: bool,
    /// How the file writes a fraction, where it leaves no doubt.
    decimal_mark: Option<char>,
    advice: &'static str,
}

impl Shape {
    fn of(rows: &[Row], sides: &[usize], separator: char) -> Result<Self> {
        let wanted = either(sides);
        let end = table::commonest(rows.iter().map(|row| row.cells.len()));
        let end = end.with_context(|| {
            format!("it has no rows of numbers; it needs {wanted} rows of as many numbers")
        })?;
        let margin = (0..end)
            .take_while(|&column| rows.iter().all(|row| row.cell(column).is_empty()))
            .count();
        let advice = if separator == ',' {
            " (decimal commas need semicolons between the cells)"
        } else {
            ""
        };
        let width = end - margin;
        let Some(&side) = sides
            .iter()
            .find(|&&side| width == side || width == side + 1)
        else {
            let row = rows
                .iter()
                .find(|row| row.cells.len() == end)
                .map_or(0, |row| row.number);
            bail!("row {row} ends at column {end}, with {width} cells; the grid needs {wanted}{advice}");
        };
        let sure_of = |mark| {
            rows.iter().flat_map(|row| &row.cells).any(|cell| {
                value(cell).is_some() && cell.contains(mark) && !may_group_thousands(cell)
            })
        };
        let decimal_mark = ['.', ','].into_iter().find(|&mark| sure_of(mark));
        Ok(Self {
            side,
            first_column: end - side,
            has_header_column: width > side,
            decimal_mark,
            advice,
        })
    }

    fn grid(&self, rows: &[Row], titles: Vec<String>) -> Result<NumberGrid> {
        let (mut column_levels, rows) = self.split_header_row(rows)?;
        let mut rows: Vec<&Row> = rows.iter().collect();
        let mut row_levels = self.header_column(&rows)?;
        let mut file_columns: Vec<usize> = (self.first_column..).take(self.side).collect();
        let descends = |levels: &&mut Vec<u32>| levels.first() > levels.last();
        if let Some(levels) = row_levels.as_mut().filter(descends) {
            levels.reverse();
            rows.reverse();
        }
        if let Some(levels) = column_levels.as_mut().filter(descends) {
            levels.reverse();
            file_columns.reverse();
        }
        let mut cells = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let (number, end) = (row.number, self.first_column + self.side);
            ensure!(
                row.cells.len() <= end,
                "row {number}, column {}: the other rows end before this cell{}",
                end + 1,
                self.advice
            );
            let cell = |&column: &usize| {
                self.cell(row.cell(column), column == file_columns[index])
                    .with_context(|| format!("row {number}, column {}", column + 1))
            };
            cells.push(file_columns.iter().map(cell).collect::<Result<_>>()?);
        }
        let file_rows = rows.iter().map(|row| row.number).collect();
        Ok(NumberGrid {
            titles,
            row_levels,
            column_levels,
            cells,
            file_rows,
            file_columns,
        })
    }

    fn split_header_row<'a>(&self, rows: &'a [Row]) -> Result<(Option<Vec<u32>>, &'a [Row])> {
        let (side, first, last) = (self.side, &rows[0], &rows[rows.len() - 1]);
        let start = first.cells.len().saturating_sub(side);
        let header = levels((start..start + side).map(|column| first.cell(column)));
        // With as many rows as the grid needs, the first is a header only if its corner gives it away.
        let corner = self.has_header_column && level(first.cell(self.first_column - 1)).is_none();
        let is_header = header.is_ok() && (rows.len() > side || corner || !is_numeric(first));
        let body = &rows[usize::from(is_header)..];
        let not_header = header
            .as_ref()
            .err()
            .filter(|_| rows.len() == side + 1)
            .map(|index| {
                format!(
                    ", and row {}, column {} is not a header's next level",
                    first.number,
                    start + index + 1
                )
            });
        ensure!(
            body.len() == side,
            "there are {} rows of numbers, from row {} to row {}, for {side} columns{}",
            body.len(),
            body.first().unwrap_or(first).number,
            last.number,
            not_header.unwrap_or_default()
        );
        Ok((header.ok().filter(|_| is_header), body))
    }

    fn header_column(&self, rows: &[&Row]) -> Result<Option<Vec<u32>>> {
        if !self.has_header_column {
            return Ok(None);
        }
        let cells = || rows.iter().map(|row| row.cell(self.first_column - 1));
        match levels(cells()) {
            Ok(levels) => Ok(Some(levels)),
            Err(_) if cells().all(|cell| value(cell).is_none()) => Ok(None),
            Err(index) => bail!(
                "row {}, column {}: rows of {} cells must start with their level, in order",
                rows[index].number,
                self.first_column,
                self.side + 1
            ),
        }
    }

    fn cell(&self, cell: &str, on_diagonal: bool) -> Result<Option<f64>> {
        const BLANKS: [&str; 11] = [
            "", "-", "--", "\u{2013}", "\u{2014}", "x", "/", "na", "n/a", "#n/a", "nan",
        ];
        let doubtful =
            may_group_thousands(cell) && self.decimal_mark.is_some_and(|mark| !cell.contains(mark));
        match value(cell) {
            Some(_) if doubtful => bail!(
                "{} may be a fraction or thousands: use one decimal mark, and no grouping",
                excerpt(cell)
            ),
            Some(number) => Ok(Some(number)),
            None if on_diagonal && BLANKS.contains(&cell.to_lowercase().as_str()) => Ok(None),
            None if cell.is_empty() => bail!("the cell is empty"),
            None => bail!("{} is not a number", excerpt(cell)),
        }
    }
}

fn may_group_thousands(cell: &str) -> bool {
    cell.split_once(['.', ',']).is_some_and(|(whole, rest)| {
        rest.len() == 3 && rest.bytes().all(|byte| byte.is_ascii_digit()) && !whole.starts_with('0')
    })
}
