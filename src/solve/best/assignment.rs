//! A plan under construction, with the room that it leaves in every row.

use super::formulation::{BUDGET_ROW, Choice, Formulation, NO_ROW};
use crate::model::{Money, Packs, Span};

#[derive(Clone)]
pub(crate) struct Assignment<'a> {
    pub problem: &'a Formulation<'a>,
    pub packs: Vec<Packs>,
    /// By supplier. A used supplier's order cost is paid and its minimum applies.
    pub is_used: Vec<bool>,
    /// By row, and negative where the row is broken.
    pub room: Vec<f64>,
    pub profit: Money,
}

impl<'a> Assignment<'a> {
    pub fn new(problem: &'a Formulation<'a>, packs: Vec<Packs>, is_used: Vec<bool>) -> Self {
        let mut assignment =
            Self { problem, packs, is_used, room: problem.limits.clone(), profit: 0.0 };
        for item in 0..problem.item_count() {
            assignment.book(item, &problem.choice(item, assignment.packs[item]), 1.0);
        }
        for supplier in 0..problem.supplier_count() {
            if assignment.is_used[supplier] {
                assignment.profit -= problem.supplier_cost(supplier);
                assignment.room[BUDGET_ROW] -= problem.supplier_cost(supplier);
            } else {
                assignment.room[problem.supplier_row(supplier)] = f64::INFINITY;
            }
        }
        assignment
    }

    /// Uses just the suppliers from which something is ordered.
    pub fn of_orders(problem: &'a Formulation<'a>, packs: Vec<Packs>) -> Self {
        let is_used = (0..problem.supplier_count())
            .map(|supplier| problem.supplied_by(supplier).iter().any(|&item| packs[item] > 0))
            .collect();
        Self::new(problem, packs, is_used)
    }

    fn book(&mut self, item: usize, choice: &Choice, sign: f64) {
        self.profit += sign * choice.profit;
        for (row, used) in self.problem.rows(item).into_iter().zip(choice.uses) {
            self.room[row] -= sign * used;
        }
    }

    pub fn current(&self, item: usize) -> Choice {
        self.problem.choice(item, self.packs[item])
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
        match self.problem.buy.items[item].supplier {
            Some(id) if !self.is_used[id.0] => Span::ZERO,
            _ => Span::ALL,
        }
    }

    pub fn broken_rows(&self) -> impl DoubleEndedIterator<Item = usize> {
        (NO_ROW + 1..self.room.len()).filter(|&row| self.room[row] < 0.0)
    }
}
