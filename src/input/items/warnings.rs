//! One warning for all the items that have something in common.

use super::whole::Input;
use crate::input::problem::{Problem, Problems, with_names};
use crate::input::schema::Field;

/// One warning for all the items that pass a test. `{}` in `found` stands for their names.
pub(super) fn warn_of(
    input: &Input,
    problems: &mut Problems,
    found: &str,
    fix: &str,
    applies: impl Fn(usize) -> bool,
) {
    warn_under(Field::Item, input, problems, found, fix, applies);
}

/// The warning of [`warn_of`], at the first item's cell under `field`.
pub(super) fn warn_under(
    field: Field,
    input: &Input,
    problems: &mut Problems,
    found: &str,
    fix: &str,
    applies: impl Fn(usize) -> bool,
) {
    if let Some((first, warning)) = warning_about(input, found, fix, applies) {
        problems.add(input.place(first, field, warning));
    }
}

/// The warning of [`warn_of`] with no cell yet, and the first item that it is about.
pub(super) fn warning_about(
    input: &Input,
    found: &str,
    fix: &str,
    applies: impl Fn(usize) -> bool,
) -> Option<(usize, Problem)> {
    let sources = &input.catalogue.sources;
    let items: Vec<usize> = (0..sources.len()).filter(|&item| applies(item)).collect();
    let first = *items.first()?;
    let found = with_names(found, items.iter().map(|&item| &*sources[item].name));
    Some((first, Problem { items: items.into(), ..Problem::warning(found, fix) }))
}
