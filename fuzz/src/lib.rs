//! What the targets share. Each wraps its bytes so that they reach one parser.

use std::io::{Cursor, Write};

use buyplan::{Job, Options};
use zip::write::SimpleFileOptions;

/// Under the fuzzer a panic aborts, even one that the reader would turn into a refusal.
pub fn read(bytes: &[u8]) {
    Job::read(bytes, &Options::default());
}

pub fn zipped<'a>(parts: impl IntoIterator<Item = (String, &'a [u8])>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        if archive.start_file(name, stored).is_ok() {
            archive.write_all(bytes).expect("memory can be written");
        }
    }
    archive.finish().expect("memory can be written").into_inner()
}

/// Gives each of these settings the text as its value.
pub fn set(names: &[&str], text: &str) {
    let mut options = Options::default();
    names.iter().for_each(|name| _ = options.set(name, text));
}
