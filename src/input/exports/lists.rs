//! A sheet that lists items.

use crate::input::layout::{Header, Vocabulary, find_header};
use crate::input::schema::{Field, Kind};
use crate::sheet::{Book, Sheet};

pub(super) struct List {
    /// A position in [`Book::sheets`].
    pub sheet: usize,
    pub header: Header,
}

impl List {
    /// `None` unless the sheet names items and says something of them that a plan can use.
    pub fn find(book: &Book, sheet: usize, vocabulary: &Vocabulary) -> Option<Self> {
        let header = find_header(book, &book.sheets[sheet], vocabulary)?;
        let is_useful = |field: Field| {
            field.column().kind != Kind::Text
                || matches!(field, Field::Supplier | Field::Category | Field::LikeItem)
        };
        (header.has(Field::Item) && header.found.iter().any(|found| is_useful(found.0)))
            .then_some(Self { sheet, header })
    }

    pub fn on<'a>(&self, book: &'a Book) -> &'a Sheet {
        &book.sheets[self.sheet]
    }

    pub fn has_demand(&self) -> bool {
        self.header.has(Field::Mean) || self.header.has(Field::Likely)
    }

    pub fn is_priced(&self) -> bool {
        self.header.has(Field::Price) && self.header.has(Field::UnitCost)
    }

    pub fn has_rows(&self, book: &Book) -> bool {
        self.on(book).rows_from(self.header.row + 1).next().is_some()
    }
}
