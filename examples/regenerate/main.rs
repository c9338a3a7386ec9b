//! Rewrites the committed template and samples: `cargo run --example regenerate`.

mod shop;

use std::fs;
use std::path::Path;

fn main() -> anyhow::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    fs::write(root.join("templates/buyplan-template.xlsx"), buyplan::template()?)?;
    for (name, bytes) in buyplan::samples()? {
        fs::write(root.join("samples").join(name), bytes)?;
    }
    shop::write(&root.join("samples/shop"))
}
