//! A pass through a zip package: what it is, whether it is whole and within the limits, and
//! which further passes it needs.

use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use memchr::memmem;
use zip::ZipArchive;

use super::error::{MAX_UNPACKED_BYTES, ReadError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Xlsx,
    Xlsb,
    Ods,
}

pub(super) struct Package {
    pub kind: Kind,
    pub has_formulas: bool,
    pub has_merges: bool,
    /// Scripts ask for this, because they cannot calculate the formulas that they write.
    pub asks_for_recalculation: bool,
}

/// The pass through a package, which runs on a thread of its own.
pub(super) struct Inspection {
    verdict: OnceLock<Result<Package, ReadError>>,
    /// Whether it names the parts of an xlsx file, whose cells can be read meanwhile.
    pub looks_like_xlsx: bool,
}

impl Inspection {
    /// Calls `read` while the pass is under way, unless the package is too large. The zip library
    /// holds each part to the size that it declares.
    pub fn beside<T>(
        bytes: &[u8],
        read: impl FnOnce(&Self) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))
            .map_err(|_| ReadError::damaged("its end is missing"))?;
        let declared =
            (0..archive.len()).filter_map(|index| Some(archive.by_index_raw(index).ok()?.size()));
        if declared.fold(0, u64::saturating_add) > MAX_UNPACKED_BYTES {
            return Err(ReadError::TooLarge("2 GB when unpacked"));
        }
        let looks_like_xlsx = archive.index_for_name("xl/workbook.xml").is_some();
        let inspection = Self { verdict: OnceLock::new(), looks_like_xlsx };
        std::thread::scope(|scope| {
            scope.spawn(|| {
                let verdict = catch_unwind(AssertUnwindSafe(|| inspect(archive)));
                inspection.verdict.set(verdict.unwrap_or_else(|_| Err(ReadError::senseless()))).ok()
            });
            read(&inspection)
        })
    }

    /// Waits for the pass to end.
    pub fn package(&self) -> Result<&Package, ReadError> {
        self.verdict.wait().as_ref().map_err(ReadError::clone)
    }
}

/// Unpacks every part, because the cell readers stop before a part's checksum.
fn inspect(mut archive: ZipArchive<Cursor<&[u8]>>) -> Result<Package, ReadError> {
    let mut package = Package {
        kind: Kind::Xlsx,
        has_formulas: false,
        has_merges: false,
        asks_for_recalculation: false,
    };
    let mut kind = None;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(ReadError::of_zip)?;
        let name = part.name().map_err(ReadError::damaged)?.to_ascii_lowercase();
        let mut is_protected = false;
        let mut is_spreadsheet = false;
        scan(&mut part, |chunk| {
            let has = |mark: &str| memmem::find(chunk, mark.as_bytes()).is_some();
            if name.ends_with("workbook.xml") {
                package.asks_for_recalculation |=
                    has("fullCalcOnLoad=\"1\"") || has("fullCalcOnLoad=\"true\"");
            } else if name == "meta-inf/manifest.xml" {
                is_protected |= has("encryption-data");
                is_spreadsheet |= has("opendocument.spreadsheet");
            } else if name.contains("sheet") {
                package.has_formulas =
                    package.has_formulas || ["<f>", "<f ", ":f>", ":f "].into_iter().any(has);
                package.has_merges = package.has_merges || has("mergeCell ");
            }
        })?;
        if is_protected {
            return Err(ReadError::Protected);
        } else if is_spreadsheet {
            kind = Some(Kind::Ods);
        } else if name.ends_with("workbook.bin") {
            kind = Some(Kind::Xlsb);
        } else if name.ends_with("workbook.xml") {
            kind = Some(Kind::Xlsx);
        }
    }
    let kind = kind.ok_or(ReadError::Foreign("a zip archive or another kind of document"))?;
    Ok(Package { kind, ..package })
}

/// Shows a part in chunks that overlap enough for any mark to be whole in one of them.
fn scan(part: &mut impl Read, mut look: impl FnMut(&[u8])) -> Result<(), ReadError> {
    const OVERLAP: usize = 32;
    let mut buffer = vec![0; OVERLAP + (1 << 16)];
    loop {
        let count = part.read(&mut buffer[OVERLAP..]).map_err(ReadError::damaged)?;
        if count == 0 {
            return Ok(());
        }
        look(&buffer[..OVERLAP + count]);
        buffer.copy_within(count..count + OVERLAP, 0);
    }
}
