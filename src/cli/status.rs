//! The exit status, and the errors that lead to each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Refused = 1,
    Usage = 2,
    Io = 3,
}

/// A mistake in the arguments or the configuration.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct UsageError(String);

pub fn usage(error: impl ToString) -> anyhow::Error {
    UsageError(error.to_string()).into()
}

impl Status {
    pub fn of(error: &anyhow::Error) -> Self {
        if error.is::<UsageError>() || error.is::<crate::watch::BadFolders>() {
            Self::Usage
        } else {
            Self::Io
        }
    }
}
