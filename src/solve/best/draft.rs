//! A plan under construction, with the room that it leaves in every row.

use super::space::{BUDGET_ROW, Choice, NO_ROW, Space};
use crate::model::{Money, Packs, Span};

#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub space: &'a Space<'a>,
    pub packs: Vec<Packs>,
    /// By supplier. A used supplier's order cost is paid and its minimum applies.
    pub is_used: Vec<bool>,
    /// By row, and negative where the row is broken.
    pub room: Vec<f64>,
    pub profit: Money,
}

impl<'a> Draft<'a> {
    pub fn new(space: &'a Space<'a>, packs: Vec<Packs>, is_used: Vec<bool>) -> Self {
        let mut draft = Self { space, packs, is_used, room: space.limits.clone(), profit: 0.0 };
        for item in 0..space.item_count() {
            draft.book(item, &space.choice(item, draft.packs[item]), 1.0);
        }
        for supplier in 0..space.supplier_count() {
            if draft.is_used[supplier] {
                draft.profit -= space.supplier_cost(supplier);
                draft.room[BUDGET_ROW] -= space.supplier_cost(supplier);
            } else {
                draft.room[space.supplier_row(supplier)] = f64::INFINITY;
            }
        }
        draft
    }

    /// Uses just the suppliers from which something is ordered.
    pub fn of_orders(space: &'a Space<'a>, packs: Vec<Packs>) -> Self {
        let is_used = (0..space.supplier_count())
            .map(|supplier| space.supplied_by(supplier).iter().any(|&item| packs[item] > 0))
            .collect();
        Self::new(space, packs, is_used)
    }

    fn book(&mut self, item: usize, choice: &Choice, sign: f64) {
        self.profit += sign * choice.profit;
        for (row, used) in self.space.rows(item).into_iter().zip(choice.uses) {
            self.room[row] -= sign * used;
        }
    }

    pub fn current(&self, item: usize) -> Choice {
        self.space.choice(item, self.packs[item])
    }

    pub fn set(&mut self, item: usize, packs: Packs) {
        if self.packs[item] != packs {
            self.book(item, &self.current(item), -1.0);
            self.packs[item] = packs;
            self.book(item, &self.current(item), 1.0);
        }
    }

    /// The orders open to an item while its supplier stays as it is.
    pub fn span(&self, item: usize) -> Span {
        match self.space.buy.items[item].supplier {
            Some(id) if !self.is_used[id.0] => Span::ZERO,
            _ => Span::ALL,
        }
    }

    pub fn broken_rows(&self) -> impl DoubleEndedIterator<Item = usize> {
        (NO_ROW + 1..self.room.len()).filter(|&row| self.room[row] < 0.0)
    }
}
