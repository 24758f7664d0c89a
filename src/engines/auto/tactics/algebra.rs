//! The rules that work out something for every gate in turn: shift classes and polynomials. Each
//! needs one walk over a graph, which goes on where its last turn ended.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::LimitReached;
use crate::circuit::{Gate, Graph};
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, Version};
use crate::engines::auto::rules::low_degree::Polynomials;
use crate::engines::auto::rules::polynomial;
use crate::engines::auto::rules::shift_classes::ShiftClasses;
use crate::engines::auto::tactic::{Kind, Tactic, Turn, algebra_delay};
use crate::engines::auto::tuning::{MAX_ALGEBRA_BYTES, MAX_CLASS_INPUTS};

pub(super) trait Walker {
    const RULE: &'static str;
    const MAX_INPUTS: usize;

    fn start(graph: &Graph, memory: u64) -> Self;

    /// Takes in the next gate, and tells whether there is room to go on.
    fn visit_gate(&mut self, gate: Gate, memory: u64) -> bool;

    /// Adds to `finding` what is proven once the output at `position` has been seen too.
    fn visit_output(
        &mut self,
        graph: &Graph,
        position: usize,
        turn: &Turn,
        finding: &mut Finding,
    ) -> Result<(), LimitReached>;
}

pub(super) struct Walk<W> {
    version: Option<Version>,
    /// The walker, its graph, and how many gates and outputs it has visited.
    paused: Option<(W, Arc<Graph>, usize)>,
}

impl<W> Default for Walk<W> {
    fn default() -> Self {
        Self { version: None, paused: None }
    }
}

impl<W> Walk<W> {
    fn should_start(&self, knowledge: &Knowledge) -> bool {
        self.version.is_none_or(|version| version.is_outdated(knowledge))
    }
}

impl<W: Walker> Tactic for Walk<W> {
    fn rule(&self) -> &'static str {
        W::RULE
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let (knowledge, memory) = (turn.knowledge, turn.kept_memory().min(MAX_ALGEBRA_BYTES));
        if self.should_start(knowledge) {
            self.version = Some(knowledge.version());
            self.paused = Some((W::start(&knowledge.graph, memory), knowledge.graph.clone(), 0));
        }
        let (start, mut finding) = (Instant::now(), Finding::default());
        let Some((mut walker, graph, visited)) = self.paused.take() else { return Ok(finding) };
        for step in visited..graph.gate_count() + graph.outputs().len() {
            turn.job.limits.check_time()?;
            if step > visited && start.elapsed() > turn.effort {
                self.paused = Some((walker, graph, step));
                break;
            } else if let Some(position) = step.checked_sub(graph.gate_count()) {
                walker.visit_output(&graph, position, turn, &mut finding)?;
            } else if let Some(gate) = graph.gate(graph.first_gate() + step)
                && !walker.visit_gate(gate, memory)
            {
                break;
            }
        }
        Ok(finding)
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let has_work = self.paused.is_some() || self.should_start(knowledge);
        (has_work && knowledge.graph.input_count() <= W::MAX_INPUTS)
            .then(|| algebra_delay(knowledge))
    }

    fn kind(&self) -> Kind {
        Kind::Finite
    }
}

impl Walker for ShiftClasses {
    const RULE: &'static str = "shift classes";
    const MAX_INPUTS: usize = MAX_CLASS_INPUTS;

    fn start(graph: &Graph, _: u64) -> Self {
        Self::new(graph.input_count())
    }

    fn visit_gate(&mut self, gate: Gate, memory: u64) -> bool {
        self.add_gate(gate);
        self.bytes() <= memory
    }

    fn visit_output(
        &mut self,
        graph: &Graph,
        position: usize,
        turn: &Turn,
        finding: &mut Finding,
    ) -> Result<(), LimitReached> {
        self.add_output(graph.outputs()[position]);
        if position + 1 == graph.outputs().len() {
            finding.periods =
                self.periods().intersection(&turn.knowledge.candidates).basis().to_vec();
        }
        Ok(())
    }
}

impl Walker for Polynomials {
    const RULE: &'static str = "low degree";
    const MAX_INPUTS: usize = polynomial::MAX_INPUTS;

    fn start(graph: &Graph, memory: u64) -> Self {
        Self::new(graph, memory)
    }

    fn visit_gate(&mut self, gate: Gate, _: u64) -> bool {
        self.add_gate(gate);
        true
    }

    fn visit_output(
        &mut self,
        graph: &Graph,
        position: usize,
        turn: &Turn,
        finding: &mut Finding,
    ) -> Result<(), LimitReached> {
        if !turn.knowledge.graph.outputs()[position].is_constant() {
            let bound = self.bound(graph.outputs()[position], &turn.job.limits)?;
            finding.constraints.extend(bound.constraints);
            finding.settled.extend(bound.is_exact.then_some(position));
        }
        Ok(())
    }
}
