//! Why a workbook could not be written.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use rust_xlsxwriter::XlsxError;

pub(crate) type Written<T = ()> = Result<T, rust_xlsxwriter::XlsxError>;

/// Why a workbook could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The destination or the temporary folder failed. Trying again may help.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The result does not fit the xlsx format, for instance by having too many rows.
    #[error("the result does not fit in a workbook: {0}")]
    Unfit(String),
}

/// Runs a writer, and tells a failing disk from a result that can never be written.
pub(crate) fn guarded<T>(write: impl FnOnce() -> Written<T>) -> Result<T, WriteError> {
    match catch_unwind(AssertUnwindSafe(write)) {
        Ok(Ok(written)) => Ok(written),
        Ok(Err(XlsxError::IoError(error))) => Err(error.into()),
        Ok(Err(XlsxError::ZipError(error))) => Err(io::Error::from(error).into()),
        Ok(Err(other)) => Err(WriteError::Unfit(other.to_string())),
        // rust_xlsxwriter panics when its temporary file cannot be written.
        Err(panic) => {
            match panic.downcast_ref::<String>().filter(|message| message.contains("Os {")) {
                Some(message) => Err(io::Error::other(message.clone()).into()),
                None => resume_unwind(panic),
            }
        }
    }
}
