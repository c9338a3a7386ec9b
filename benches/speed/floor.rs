//! The floor: calamine and rust_xlsxwriter copying cells with no planning.

use std::path::Path;

use anyhow::Result;
use calamine::{DataRef, Reader, Xlsx, open_workbook};
use rust_xlsxwriter::Workbook;

/// Copies the first sheet with `added` more columns: one sentence, and the rest numbers.
pub fn copy(input: &Path, output: &Path, added: u16, compression: u8) -> Result<()> {
    let mut source: Xlsx<_> = open_workbook(input)?;
    let mut cells = source.worksheet_cells_reader("Items")?;
    let width = cells.dimensions().end.1 as u16 + 1;
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet_with_constant_memory()?;
    while let Some(cell) = cells.next_cell()? {
        let (row, col) = cell.get_position();
        match cell.get_value() {
            DataRef::Float(number) => sheet.write(row, col as u16, *number)?,
            DataRef::SharedString(text) => sheet.write(row, col as u16, *text)?,
            _ => continue,
        };
        if let (1, DataRef::Float(cost)) = (col, cell.get_value()) {
            sheet.write(
                row,
                width,
                format!("Cut from {} to {}: the budget earns more elsewhere", row % 200, row % 150),
            )?;
            // As in a plan, a third of the figures are sums of money and the rest whole numbers.
            let figure = |at: u16| {
                if at.is_multiple_of(3) {
                    cost * f64::from(row % 149 + u32::from(at))
                } else {
                    f64::from(row % 149)
                }
            };
            sheet.write_row(row, width + 1, (1..added).map(figure))?;
        }
    }
    Ok(workbook.set_zip_compression_level(compression).save(output)?)
}

pub fn cell_count(path: &Path) -> Result<usize> {
    let mut source: Xlsx<_> = open_workbook(path)?;
    let mut count = 0;
    for name in source.sheet_names() {
        let mut cells = source.worksheet_cells_reader(&name)?;
        while let Some(cell) = cells.next_cell()? {
            count += usize::from(*cell.get_value() != DataRef::Empty);
        }
    }
    Ok(count)
}
