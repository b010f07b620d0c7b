//! A numbered table of files.

use std::io::{self, Write};

use comfy_table::CellAlignment::{self, Left, Right};
use comfy_table::{Table, presets};

pub(crate) struct Column<Row> {
    heading: &'static str,
    alignment: CellAlignment,
    cell: fn(&Row) -> Option<String>,
}

pub(crate) const fn words<Row>(
    heading: &'static str,
    cell: fn(&Row) -> Option<String>,
) -> Column<Row> {
    Column { heading, alignment: Left, cell }
}

pub(crate) const fn figures<Row>(
    heading: &'static str,
    cell: fn(&Row) -> Option<String>,
) -> Column<Row> {
    Column { heading, alignment: Right, cell }
}

/// Leaves out the columns that no row has anything in. Each row's `notes` go below it.
pub(crate) fn write<Row>(
    out: &mut impl Write,
    columns: &[Column<Row>],
    rows: &[Row],
    notes: fn(&Row) -> &[String],
) -> io::Result<()> {
    let is_used = |column: &&Column<Row>| rows.iter().any(|row| (column.cell)(row).is_some());
    let columns: Vec<_> = columns.iter().filter(is_used).collect();
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.add_row(["#"].into_iter().chain(columns.iter().map(|column| column.heading)));
    for (number, row) in (1..).zip(rows) {
        let cells = columns.iter().map(|column| (column.cell)(row).unwrap_or("-".into()));
        table.add_row([format!("{number}")].into_iter().chain(cells));
    }
    let alignments = [Right].into_iter().chain(columns.iter().map(|column| column.alignment));
    for (column, alignment) in table.column_iter_mut().zip(alignments) {
        column.set_padding((0, 2)).set_cell_alignment(alignment);
    }
    let indent = " ".repeat(rows.len().to_string().len() + 4);
    let notes = [&[][..]].into_iter().chain(rows.iter().map(notes));
    for (line, notes) in table.lines().zip(notes).filter(|_| !rows.is_empty()) {
        writeln!(out, "{}", line.trim_end())?;
        notes.iter().try_for_each(|note| writeln!(out, "{indent}{note}"))?;
    }
    Ok(())
}
