//! A member of a family.

use crate::Function;
use crate::circuit::NotOneOutput;
use crate::gf2::{Subspace, Vector};

/// A function, and what is known of it without solving.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The function, which is all that an engine gets to see.
    pub function: Function,
    /// V(f), if the construction fixes it.
    pub periods: Option<Subspace>,
    /// A period that the construction fixes, where chance may add others.
    one_period: Option<Vector>,
    satisfiable: Option<bool>,
}

impl Instance {
    /// The periods that the construction guarantees, such as a cipher's secret. They are all of
    /// V(f) if [`Instance::periods`] is known, and else a part of it.
    pub fn certain_periods(&self) -> Subspace {
        self.periods.clone().unwrap_or_else(|| Subspace::span(self.one_period.clone()))
    }

    /// F(C) of this instance, whose periods are known if its satisfiability is.
    pub fn reduced(&self) -> Result<Self, NotOneOutput> {
        let function = self.function.to_circuit().reduction()?.into();
        let period = |satisfiable: bool| (!satisfiable).then(|| Vector::unit(0));
        let periods = self.satisfiable.map(|satisfiable| Subspace::span(period(satisfiable)));
        Ok(Self { function, periods, one_period: None, satisfiable: Some(true) })
    }

    pub(super) fn with_periods(function: impl Into<Function>, periods: Subspace) -> Self {
        Self { periods: Some(periods), ..Self::from(function.into()) }
    }

    pub(super) fn with_period_at_least(function: impl Into<Function>, period: Vector) -> Self {
        Self { one_period: Some(period), ..Self::from(function.into()) }
    }

    pub(super) fn satisfiable(function: impl Into<Function>) -> Self {
        Self { satisfiable: Some(true), ..Self::from(function.into()) }
    }

    /// A constant function has every period.
    pub(super) fn unsatisfiable(function: impl Into<Function>) -> Self {
        let function = function.into();
        let periods = Some(Subspace::full(function.input_count()));
        Self { periods, satisfiable: Some(false), ..Self::from(function) }
    }
}

impl From<Function> for Instance {
    fn from(function: Function) -> Self {
        Self { function, periods: None, one_period: None, satisfiable: None }
    }
}
