//! An XML Spreadsheet 2003.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let start = b"<Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\">";
    buyplan_fuzz::read(&[start, bytes].concat());
});
