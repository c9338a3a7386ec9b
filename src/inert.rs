//! Text in a CSV file that no spreadsheet runs as a formula. The library and the program both use it.

/// Without it, Excel reads UTF-8 in the system's code page.
pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Puts an apostrophe before whatever could start a formula. Where Excel splits on semicolons or
/// tabs, it does so inside quotes too, so a cell can start after any of them.
pub(crate) fn inert(text: &str) -> String {
    let guard = |cell: &str| {
        let start = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        [if is_formula { "'" } else { "" }, cell].concat()
    };
    text.split_inclusive([';', '\t', '\n', '\r']).map(guard).collect()
}
