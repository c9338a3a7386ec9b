//! Reads every file, and every file in a zip, into one book.

use super::join::Original;
use super::tables::wanted_columns;
use crate::input::problem::{Problem, Problems, list_names, quoted};

use crate::sheet::{self, Archive, Book, FileOrigin, ReadError};

/// One of several files that are read as one workbook.
#[derive(Clone, Copy, Debug)]
pub struct InputFile<'a> {
    name: &'a str,
    bytes: &'a [u8],
    distance: usize,
    is_ordered: bool,
}

impl<'a> InputFile<'a> {
    /// A workbook, an export or a zip of them. Its name is used in messages, and for its sheet.
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes, distance: 0, is_ordered: false }
    }

    /// Marks a result as really ordered. Its orders count as open orders until they are due. A result
    /// that is [`standing`](Self::standing) too is another folder's. It never counts, and gets a warning
    /// if it was made for this drop's [subfolder](crate::Options::set_subfolder).
    #[must_use]
    pub fn ordered(self) -> Self {
        Self { is_ordered: true, ..self }
    }

    pub(crate) fn is_ordered(&self) -> bool {
        self.is_ordered
    }

    pub(super) fn is_standing(&self) -> bool {
        self.distance > 0
    }

    pub(super) fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    pub(super) fn name(&self) -> &'a str {
        self.name
    }

    /// Makes it supply only what the others lack. Among such files, a lower `level` wins.
    #[must_use]
    pub fn standing(self, level: usize) -> Self {
        Self { distance: level.saturating_add(1), ..self }
    }
}

#[derive(Default)]
pub(crate) struct Gathered {
    pub book: Book,
    /// Whether a dropped file looks cut short.
    pub may_be_unfinished: bool,
    /// The files that were dropped.
    pub originals: Vec<Original>,
    files: usize,
}

impl Gathered {
    fn add(&mut self, file: InputFile, is_alone: bool) -> Result<(), ReadError> {
        let mut book = sheet::read(file.bytes, wanted_columns)?;
        self.may_be_unfinished |= book.ends_abruptly && file.distance == 0 && is_alone;
        let is_whole_file = book.sheets.len() == 1;
        for sheet in &mut book.sheets {
            sheet.origin = FileOrigin {
                file: self.files,
                file_name: file.name.to_owned(),
                is_whole_file,
                distance: file.distance,
            };
        }
        self.files += 1;
        self.book.absorb(book, file.distance == 0)
    }
}

/// With whether every file could be read. One that could not is among the problems.
pub(crate) fn gather(files: &[InputFile], problems: &mut Problems) -> (Gathered, bool) {
    let mut gathered = Gathered::default();
    let mut files = files.to_vec();
    files.sort_by_key(|file| file.distance);
    let is_one_drop = files.iter().filter(|file| file.distance == 0).count() == 1;
    for file in files {
        let report = |name: &str, is_named: bool, error: &ReadError| {
            let found = match (file.distance, is_named) {
                (0, false) => error.to_string(),
                (0, true) => format!("{} could not be read. {error}", quoted(name)),
                _ => format!("The standing file {} could not be read. {error}", quoted(name)),
            };
            let repair = "Replace it in the standing folder, and then drop your file in again.";
            Problem::error(found, if file.distance == 0 { error.fix() } else { repair })
        };
        if file.distance == 0 {
            gathered.originals.push(Original::of(file.name, file.bytes));
        }
        let result = match Archive::open(file.bytes) {
            None => gathered.add(file, true),
            Some(archive) => archive.map(|mut archive| {
                for (name, bytes) in archive.files() {
                    let added = bytes.and_then(|bytes| {
                        gathered.add(InputFile { name: &name, bytes: &bytes, ..file }, false)
                    });
                    if let Err(error) = added {
                        return problems.add(report(&name, true, &error));
                    }
                }
                if !archive.others.is_empty() {
                    let found = format!(
                        "The zip's {} was not read.",
                        list_names(archive.others.iter().map(String::as_str))
                    );
                    problems.add(Problem::warning(
                        found,
                        "Only workbooks and CSV files in a zip count.",
                    ));
                }
            }),
        };
        if let Err(error) = result {
            gathered.may_be_unfinished |= file.distance == 0 && error.may_be_unfinished();
            problems.add(report(file.name, !is_one_drop, &error));
        }
    }
    if gathered.files > 1 {
        gathered.book.name_text_after_files();
    }
    (gathered, !problems.has_errors())
}
