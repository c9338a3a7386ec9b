//! A plan under construction, with the room that it leaves in every row.

use super::choice::Choice;
use super::formulation::{BUDGET_ROW, Formulation, NO_ROW};
use crate::model::{Money, Packs, Span, Units};

#[derive(Clone)]
pub(crate) struct Assignment<'a> {
    pub problem: &'a Formulation<'a>,
    pub packs: Vec<Packs>,
    /// By supplier. A used supplier's order cost is paid and its minimum applies.
    pub is_used: Vec<bool>,
    /// By supplier, those that are paid for if it is used.
    pub containers: Vec<Packs>,
    /// By link.
    link_units: Vec<Units>,
    /// By row, and negative where the row is broken.
    pub room: Vec<f64>,
    pub profit: Money,
}

impl<'a> Assignment<'a> {
    pub fn new(
        problem: &'a Formulation<'a>,
        packs: Vec<Packs>,
        is_used: Vec<bool>,
        containers: Vec<Packs>,
    ) -> Self {
        let mut assignment = Self {
            problem,
            packs,
            is_used,
            containers,
            link_units: vec![0.0; problem.grouping.links.len()],
            room: problem.limits.clone(),
            profit: 0.0,
        };
        for (supplier, terms) in problem.buy.limits.suppliers.iter().enumerate() {
            if let Some(row) = problem.volume_row(supplier) {
                let room = terms.room_in(assignment.containers[supplier] as f64);
                assignment.room[row] =
                    if assignment.is_used[supplier] { room } else { f64::INFINITY };
            }
        }
        for item in 0..problem.item_count() {
            assignment.book(item, &problem.choice(item, assignment.packs[item]), 1.0);
        }
        for supplier in 0..problem.supplier_count() {
            if assignment.is_used[supplier] {
                let cost = problem.supplier_cost(supplier, assignment.containers[supplier]);
                assignment.profit -= cost;
                assignment.room[BUDGET_ROW] -= cost;
            } else {
                assignment.room[problem.supplier_row(supplier)] = f64::INFINITY;
            }
        }
        assignment
    }

    /// Uses just the suppliers from which something is ordered, and the containers that it needs.
    pub fn of_orders(problem: &'a Formulation<'a>, packs: Vec<Packs>) -> Self {
        let is_used = (0..problem.supplier_count())
            .map(|supplier| problem.supplied_by(supplier).iter().any(|&item| packs[item] > 0))
            .collect();
        let needed = |supplier: usize| {
            let items = problem
                .supplied_by(supplier)
                .iter()
                .filter(|_| problem.volume_row(supplier).is_some());
            let volume = items.map(|&item| problem.choice(item, packs[item]).volume()).sum();
            problem.containers[supplier]
                .nearest(problem.buy.limits.suppliers[supplier].containers_for(volume) as Packs)
        };
        let containers = (0..problem.supplier_count()).map(needed).collect();
        Self::new(problem, packs, is_used, containers)
    }

    fn book(&mut self, item: usize, choice: &Choice, sign: f64) {
        self.profit += sign * choice.profit;
        if let Some(link) = self.problem.grouping.link_of(item) {
            self.link_units[link] += sign * self.problem.units(item, choice.packs);
        }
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

    /// Whether this one change leaves the item's link ordered and whole.
    pub fn keeps_link(&self, item: usize, packs: Packs) -> bool {
        let problem = self.problem;
        problem.grouping.link_of(item).is_none_or(|at| {
            let (link, before) = (&problem.grouping.links[at], self.link_units[at]);
            let after = before - problem.units(item, self.packs[item]) + problem.units(item, packs);
            link.members().any(|item| self.packs[item] > 0)
                && after >= link.least_units
                && (packs > 0 || !link.items.contains(&(item, true)))
        })
    }

    pub fn broken_rows(&self) -> impl DoubleEndedIterator<Item = usize> {
        (NO_ROW + 1..self.room.len()).filter(|&row| self.room[row] < 0.0)
    }
}
