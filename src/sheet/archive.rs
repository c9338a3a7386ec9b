//! A zip of several files. Their names are only ever labels, and never paths.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::error::{MAX_FILE_BYTES, ReadError};

const MOST_FILES: usize = 100;
/// One of these at the top makes a zip a single document.
const DOCUMENT_PARTS: [&str; 3] = ["[content_types].xml", "mimetype", "xl/workbook.xml"];
const TABLE_ENDINGS: [&str; 11] =
    ["csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "xml", "htm", "html"];

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Each file's name without its folders, and its position, by name.
    tables: Vec<(String, usize)>,
    /// The names of files of other kinds.
    pub others: Vec<String>,
}

impl<'a> Archive<'a> {
    /// `None` for anything but a zip that holds workbooks or exports.
    pub fn open(bytes: &'a [u8]) -> Option<Result<Self, ReadError>> {
        if !bytes.starts_with(b"PK") || bytes.len() as u64 > MAX_FILE_BYTES {
            return None;
        }
        let mut zip = ZipArchive::new(Cursor::new(bytes)).ok()?;
        let (mut tables, mut others, mut size) = (Vec::new(), Vec::new(), 0_u64);
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).ok()?;
            let path = entry.name().ok()?;
            if DOCUMENT_PARTS.contains(&path.to_lowercase().as_str()) {
                return None;
            }
            let name: String =
                path.rsplit(['/', '\\']).next()?.chars().filter(|c| !c.is_control()).collect();
            let ending = name.rsplit('.').next()?.to_lowercase();
            if name.is_empty() || name.starts_with(['.', '~']) || path.starts_with("__MACOSX") {
                continue;
            } else if TABLE_ENDINGS.contains(&ending.as_str()) {
                size = size.saturating_add(entry.size());
                tables.push((name, index));
            } else {
                others.push(name);
            }
        }
        tables.sort();
        (!tables.is_empty()).then_some(if size > MAX_FILE_BYTES {
            Err(ReadError::TooLarge("200 MB when unpacked"))
        } else if tables.len() > MOST_FILES {
            Err(ReadError::TooLarge("100 files in a zip"))
        } else {
            Ok(Self { zip, tables, others })
        })
    }

    /// Unpacks one file at a time, with its name.
    pub fn files(&mut self) -> impl Iterator<Item = (String, Result<Vec<u8>, ReadError>)> {
        let zip = &mut self.zip;
        self.tables.iter().map(move |(name, index)| (name.clone(), unpack(zip, *index)))
    }
}

fn unpack(zip: &mut ZipArchive<Cursor<&[u8]>>, index: usize) -> Result<Vec<u8>, ReadError> {
    let entry = zip.by_index(index).map_err(ReadError::of_zip)?;
    let declared = entry.size();
    let mut bytes = Vec::with_capacity(declared as usize + 1);
    entry.take(declared + 1).read_to_end(&mut bytes).map_err(ReadError::damaged)?;
    if bytes.len() as u64 > declared {
        return Err(ReadError::damaged("it is larger than the zip says"));
    }
    Ok(bytes)
}
