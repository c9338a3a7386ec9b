//! The kinds of limit that items share: what each counts, over which items, and its wording.

use super::amounts::{Money, Units, rounding_slack};
use super::group::{Group, GroupTotal};
use super::item::{CategoryId, Item, SupplierId};
use super::supplier::Supplier;

/// One of the limits that tie items together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Budget,
    Capacity,
    Category(CategoryId),
    SupplierMinimum(SupplierId),
    SupplierCapacity(SupplierId),
}

/// What a limit adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counted {
    Spend,
    Invoice,
    Size,
}

/// The items that a limit adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    All,
    Category(CategoryId),
    Supplier(SupplierId),
}

/// All that the reports and the reader need to know of a limit. `{}` stands for the name of its
/// category or supplier.
pub(crate) struct LimitKind {
    pub counts: Counted,
    pub scope: Scope,
    /// A minimum holds only where something is ordered. Any other limit is a ceiling.
    pub is_minimum: bool,
    /// In JSON, so it never changes.
    pub key: &'static str,
    /// At the start of a row.
    label: &'static str,
    /// Inside a sentence.
    phrase: &'static str,
    /// All limits of the kind, as the buyer gave them.
    pub given_as: &'static str,
}

impl Limit {
    #[inline]
    pub fn kind(self) -> LimitKind {
        match self {
            Self::Budget => LimitKind {
                counts: Counted::Spend,
                scope: Scope::All,
                is_minimum: false,
                key: "budget",
                label: "Total budget",
                phrase: "the budget",
                given_as: "a Budget",
            },
            Self::Capacity => LimitKind {
                counts: Counted::Size,
                scope: Scope::All,
                is_minimum: false,
                key: "capacity",
                label: "Capacity",
                phrase: "the capacity",
                given_as: "a Capacity",
            },
            Self::Category(id) => LimitKind {
                counts: Counted::Spend,
                scope: Scope::Category(id),
                is_minimum: false,
                key: "category",
                label: "{} budget",
                phrase: "the {} budget",
                given_as: "budgets on the Categories sheet",
            },
            Self::SupplierMinimum(id) => LimitKind {
                counts: Counted::Invoice,
                scope: Scope::Supplier(id),
                is_minimum: true,
                key: "supplier",
                label: "{} minimum",
                phrase: "the minimum of {}",
                given_as: "terms on the Suppliers sheet",
            },
            Self::SupplierCapacity(id) => LimitKind {
                counts: Counted::Size,
                scope: Scope::Supplier(id),
                is_minimum: false,
                key: "supplier capacity",
                label: "{} capacity",
                phrase: "the capacity of {}",
                given_as: "a Capacity on the Suppliers sheet",
            },
        }
    }

    pub fn is_minimum(self) -> bool {
        self.kind().is_minimum
    }

    pub fn is_money(self) -> bool {
        self.kind().counts != Counted::Size
    }

    /// How much of this limit an order of the item uses.
    pub fn used_by(self, item: &Item, order: Units) -> f64 {
        let LimitKind { counts, scope, .. } = self.kind();
        let is_in_scope = match scope {
            Scope::All => true,
            Scope::Category(id) => item.category == Some(id),
            Scope::Supplier(id) => item.supplier == Some(id),
        };
        match counts {
            _ if !is_in_scope => 0.0,
            Counted::Spend => item.spend(order),
            Counted::Invoice => item.invoice(order),
            Counted::Size => item.unit_size * order,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Category {
    pub name: String,
    pub budget: Money,
}

/// The amounts of a buy's limits, apart from the items so that they can be varied cheaply.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub budget: Option<Money>,
    pub capacity: Option<f64>,
    pub categories: Vec<Category>,
    pub suppliers: Vec<Supplier>,
    pub groups: Vec<Group>,
}

/// How much of each limit a set of orders uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Totals {
    /// Item spend and supplier costs.
    pub spend: Money,
    /// Their order costs and their containers.
    pub supplier_costs: Money,
    pub container_costs: Money,
    pub size: f64,
    pub category_spend: Vec<Money>,
    pub supplier_invoices: Vec<Money>,
    pub supplier_volumes: Vec<f64>,
    pub groups: Vec<GroupTotal>,
}

impl Limits {
    pub fn all(&self) -> impl Iterator<Item = Limit> {
        let categories = (0..self.categories.len()).map(|id| Limit::Category(CategoryId(id)));
        let suppliers = (0..self.suppliers.len())
            .map(SupplierId)
            .flat_map(|id| [Limit::SupplierMinimum(id), Limit::SupplierCapacity(id)]);
        [Limit::Budget, Limit::Capacity]
            .into_iter()
            .chain(categories)
            .chain(suppliers)
            .filter(|&limit| self.amount(limit).is_finite())
    }

    /// Infinite for a budget or capacity that is not set.
    pub fn amount(&self, limit: Limit) -> f64 {
        match limit {
            Limit::Budget => self.budget.unwrap_or(f64::INFINITY),
            Limit::Capacity => self.capacity.unwrap_or(f64::INFINITY),
            Limit::Category(id) => self.categories[id.0].budget,
            Limit::SupplierMinimum(id) => self.suppliers[id.0].min_order_value,
            Limit::SupplierCapacity(id) => self.suppliers[id.0].capacity.unwrap_or(f64::INFINITY),
        }
    }

    /// The category or supplier that a limit belongs to.
    pub fn owner(&self, limit: Limit) -> Option<&str> {
        match limit.kind().scope {
            Scope::All => None,
            Scope::Category(id) => Some(&self.categories[id.0].name),
            Scope::Supplier(id) => Some(&self.suppliers[id.0].name),
        }
    }

    /// The order cost of a limit's supplier.
    pub fn order_cost(&self, limit: Limit) -> Option<Money> {
        let Limit::SupplierMinimum(id) = limit else { return None };
        Some(self.suppliers[id.0].order_cost)
    }

    /// Such as "Footwear budget".
    pub fn label(&self, limit: Limit) -> String {
        self.naming(limit, limit.kind().label)
    }

    /// A name may fill a cell by itself, so it is cut to leave room for the words around it.
    fn naming(&self, limit: Limit, words: &str) -> String {
        let name = self.owner(limit).unwrap_or_default();
        words.replace("{}", &name[..name.floor_char_boundary(1_000)])
    }

    /// Such as "the Footwear budget".
    pub fn phrase(&self, limit: Limit) -> String {
        self.naming(limit, limit.kind().phrase)
    }

    pub fn with(&self, limit: Limit, amount: f64) -> Self {
        let mut changed = self.clone();
        let finite = amount.is_finite().then_some(amount);
        match limit {
            Limit::Budget => changed.budget = finite,
            Limit::Capacity => changed.capacity = finite,
            Limit::Category(id) => changed.categories[id.0].budget = amount,
            Limit::SupplierMinimum(id) => changed.suppliers[id.0].min_order_value = amount,
            Limit::SupplierCapacity(id) => changed.suppliers[id.0].capacity = finite,
        }
        changed
    }

    pub fn without(&self, limit: Limit) -> Self {
        self.with(limit, if limit.is_minimum() { 0.0 } else { f64::INFINITY })
    }

    pub fn holds(&self, limit: Limit, totals: &Totals) -> bool {
        let (amount, used) = (self.amount(limit), totals.used(limit));
        if limit.is_minimum() {
            used == 0.0 || used >= amount - rounding_slack(amount)
        } else {
            used <= amount + rounding_slack(amount)
        }
    }

    pub fn hold(&self, totals: &Totals) -> bool {
        let mut groups = self.groups.iter().zip(&totals.groups);
        self.all().all(|limit| self.holds(limit, totals))
            && groups.all(|(group, total)| group.broken_rule(total).is_none())
    }
}

impl Totals {
    pub fn used(&self, limit: Limit) -> f64 {
        match limit {
            Limit::Budget => self.spend,
            Limit::Capacity => self.size,
            Limit::Category(id) => self.category_spend[id.0],
            Limit::SupplierMinimum(id) => self.supplier_invoices[id.0],
            Limit::SupplierCapacity(id) => self.supplier_volumes[id.0],
        }
    }
}
