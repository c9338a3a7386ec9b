//! `buyplan.toml`: a site's folders, timings, default settings and column names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use buyplan::Options;
use serde::{Deserialize, Serialize};

use super::status::usage;

pub const FILE_NAME: &str = "buyplan.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub inbox: Option<PathBuf>,
    pub outbox: Option<PathBuf>,
    pub archive: Option<PathBuf>,
    pub settle: Option<f64>,
    pub scan: Option<f64>,
    pub patience: Option<f64>,
    pub time_limit: Option<f64>,
    pub events: Option<bool>,
    settings: BTreeMap<String, toml::Value>,
    columns: BTreeMap<String, Headings>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a heading in quotes, or a list of them")]
enum Headings {
    One(String),
    Several(Vec<String>),
}

/// The part of the configuration that planning needs, in a form that can be sent to a worker.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Site {
    settings: Vec<(String, String)>,
    columns: Vec<(String, String)>,
}

impl Config {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        // Notepad may save with a byte-order mark, or as UTF-16.
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let config: Self =
            toml::from_str(&text).map_err(|error| usage(format!("{}: {error}", path.display())))?;
        config.options().map_err(|error| usage(format!("{}: {error}", path.display())))?;
        Ok(config)
    }

    pub fn site(&self) -> Site {
        let text =
            |value: &toml::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let mut site = Site {
            settings: self
                .settings
                .iter()
                .map(|(name, value)| (name.clone(), text(value)))
                .collect(),
            columns: Vec::new(),
        };
        for (column, headings) in &self.columns {
            let headings = match headings {
                Headings::One(heading) => std::slice::from_ref(heading),
                Headings::Several(headings) => headings,
            };
            site.columns.extend(headings.iter().map(|heading| (column.clone(), heading.clone())));
        }
        site
    }

    pub fn options(&self) -> Result<Options> {
        self.site().options()
    }
}

impl Site {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        self.settings.iter().try_for_each(|(name, value)| options.set_default(name, value))?;
        self.columns
            .iter()
            .try_for_each(|(column, heading)| options.name_column(column, heading))?;
        Ok(options)
    }
}
