//! The content of an OpenDocument spreadsheet.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let kind = b"application/vnd.oasis.opendocument.spreadsheet";
    let parts = [("mimetype", &kind[..]), ("META-INF/manifest.xml", kind), ("content.xml", bytes)];
    buyplan_fuzz::read(&buyplan_fuzz::zipped(parts.map(|part| (part.0.to_owned(), part.1))));
});
