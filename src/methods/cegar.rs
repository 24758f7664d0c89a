//! The search for a period by counterexample-guided abstraction refinement (CEGAR).
//!
//! "Some s ≠ 0 has f(x) = f(x + s) for all x" is an ∃∀ question. The candidate solver proposes
//! an s that agrees with f on the points known so far, and a second solver looks for a point where
//! it does not.

use std::time::Instant;

use crate::LimitReached;
use crate::circuit::{Graph, Lit, Program};
use crate::gf2::{Subspace, Vector};
use crate::run::{Job, Stop};
use crate::sat::{BestSolver, Prover, Query, Solver, Verdict, miter};

/// Most real periods flip one input, and the candidate solver may work hard to overlook them. So
/// the first basis vectors are guessed before it is asked, until a few of them have failed.
const PLAIN_GUESSES: usize = 1 << 12;
const PLAIN_GUESS_FAILURES: usize = 4;

/// A point x with f(x) ≠ f(x + `shift`), unless that is a period.
pub(crate) fn counterexample(
    graph: &Graph,
    shift: &Vector,
    job: &Job,
) -> Result<Option<Vector>, LimitReached> {
    job.limits.check_time()?;
    let mut query = check(graph, shift, job, || BestSolver::new(&job.limits));
    match query.pursue(None, &job.conflict_counter())? {
        Verdict::Satisfied(point) => Ok(Some(point)),
        Verdict::Unsatisfiable => Ok(None),
        Verdict::Open => Err(LimitReached::Time),
    }
}

fn check<S: Solver>(
    graph: &Graph,
    shift: &Vector,
    job: &Job,
    new_solver: impl FnOnce() -> S,
) -> Query<S> {
    job.count("sat_rounds", 1);
    Query::on(&miter(graph, &Subspace::span([shift.clone()])), new_solver)
}

/// How one round of the search ended.
pub(crate) enum Round {
    Period(Vector),
    /// A guess failed at this point.
    Refuted(Vector),
    /// No nonzero period is left.
    Exhausted,
    /// It was time to pause. The next round goes on from there.
    Paused,
}

/// The periods of a graph within a space. The candidate solver works in its coordinates.
pub(crate) struct Cegar<'a, S> {
    job: &'a Job,
    graph: Graph,
    reads: Vec<bool>,
    space: Subspace,
    candidate_solver: Prover<S>,
    /// The guess s as signals of the candidate solver.
    shift: Vec<Lit>,
    /// The basis vectors that no known point refutes, last first.
    plain_guesses: Vec<usize>,
    failures: usize,
    paused_check: Option<(Vector, Query<S>)>,
}

impl<'a, S: Solver> Cegar<'a, S> {
    pub(crate) fn new(graph: &Graph, space: Subspace, points: &[Vector], job: &'a Job) -> Self {
        Self::on(S::new(&job.limits), graph, space, points, job)
    }

    /// A search whose candidate solver is `solver`, and whose checks run on others like it.
    pub(crate) fn on(
        solver: S,
        graph: &Graph,
        space: Subspace,
        points: &[Vector],
        job: &'a Job,
    ) -> Self {
        let mut candidate_solver = Prover::on(space.dimension(), solver);
        let shift = candidate_solver.builder.combination(space.basis(), graph.input_count());
        let is_nonzero = candidate_solver.builder.or_all(&candidate_solver.builder.inputs());
        candidate_solver.assert(is_nonzero);
        job.count("sat_rounds", 0);
        let mut search = Self {
            job,
            graph: graph.clone(),
            reads: graph.reads(),
            plain_guesses: (0..space.dimension().min(PLAIN_GUESSES)).rev().collect(),
            space,
            candidate_solver,
            shift,
            failures: 0,
            paused_check: None,
        };
        points.iter().for_each(|point| search.refine(point));
        search
    }

    /// All periods within the space.
    pub(crate) fn run(mut self) -> Result<Subspace, Stop> {
        let unread = self.space.basis().iter().filter(|shift| self.is_unread(shift));
        let mut periods: Vec<Vector> = unread.cloned().collect();
        for period in &periods {
            self.job.prove("unread inputs", period.clone())?;
            self.divide_by(period);
        }
        while let Some(period) = self.find(&[])? {
            self.job.prove("miter", period.clone())?;
            self.divide_by(&period);
            periods.push(period);
        }
        Ok(Subspace::span(periods))
    }

    /// A nonzero period whose first coordinates are `prefix`, if there is one.
    pub(crate) fn find(&mut self, prefix: &[bool]) -> Result<Option<Vector>, LimitReached> {
        loop {
            match self.round(prefix, None)? {
                Round::Period(period) => return Ok(Some(period)),
                Round::Exhausted => return Ok(None),
                Round::Refuted(_) | Round::Paused => {}
            }
        }
    }

    /// One guess and its check, or as much of them as is done at `pause_at`.
    pub(crate) fn round(
        &mut self,
        prefix: &[bool],
        pause_at: Option<Instant>,
    ) -> Result<Round, LimitReached> {
        self.job.limits.check_time()?;
        let (guess, mut question) = match self.paused_check.take() {
            Some(paused) => paused,
            None => match self.guess(prefix, pause_at)? {
                Verdict::Satisfied(guess) if self.is_unread(&guess) => {
                    return Ok(Round::Period(guess));
                }
                Verdict::Satisfied(guess) => {
                    let new_solver = || self.candidate_solver.solver().another(&self.job.limits);
                    (guess.clone(), check(&self.graph, &guess, self.job, new_solver))
                }
                Verdict::Unsatisfiable => return Ok(Round::Exhausted),
                Verdict::Open => return Ok(Round::Paused),
            },
        };
        Ok(match question.pursue(pause_at, &self.job.conflict_counter())? {
            Verdict::Satisfied(point) => {
                self.failures += 1;
                // One of the two has the rarer value of f, and only that one rules out much.
                self.refine(&point);
                self.refine(&(&point ^ &guess));
                Round::Refuted(point)
            }
            Verdict::Unsatisfiable => Round::Period(guess),
            Verdict::Open => {
                self.paused_check = Some((guess, question));
                Round::Paused
            }
        })
    }

    /// The guess whose check is paused.
    pub(crate) fn paused_guess(&self) -> Option<&Vector> {
        self.paused_check.as_ref().map(|(guess, _)| guess)
    }

    /// From now on, finds only periods that are zero at the pivot of `period`.
    pub(crate) fn divide_by(&mut self, period: &Vector) {
        let Some(pivot) = period.lowest() else { return };
        self.candidate_solver.assert(!self.shift[pivot]);
        let basis = self.space.basis();
        self.plain_guesses.retain(|&index| !basis[index].get(pivot));
        if self.reads[pivot] {
            self.graph = self.graph.smaller_cofactor(&[pivot]);
            self.reads = self.graph.reads();
        }
    }

    fn is_unread(&self, shift: &Vector) -> bool {
        shift.ones().all(|input| !self.reads[input])
    }

    fn guess(
        &mut self,
        prefix: &[bool],
        pause_at: Option<Instant>,
    ) -> Result<Verdict, LimitReached> {
        let fits = |index: usize| prefix.iter().enumerate().all(|(at, &bit)| bit == (at == index));
        if let Some(&index) = self.plain_guesses.iter().rfind(|&&index| fits(index)) {
            return Ok(Verdict::Satisfied(self.space.basis()[index].clone()));
        }
        Ok(match self.candidate_solver.solve(prefix, pause_at, &self.job.conflict_counter())? {
            Verdict::Satisfied(sum) => Verdict::Satisfied(sum.combine(self.space.basis())),
            verdict => verdict,
        })
    }

    /// Tells the candidate solver that f(`point` + s) = f(`point`).
    pub(crate) fn refine(&mut self, point: &Vector) {
        let value = self.graph.evaluate(point);
        let outputs = self.candidate_solver.builder.embed_shifted(&self.graph, &self.shift, point);
        for (position, output) in outputs.into_iter().enumerate() {
            self.candidate_solver.assert(output.negated_if(!value.get(position)));
        }
        if self.failures >= PLAIN_GUESS_FAILURES {
            self.plain_guesses.clear();
        } else if !self.plain_guesses.is_empty() {
            let shifts: Vec<_> =
                self.plain_guesses.iter().map(|&at| &self.space.basis()[at]).collect();
            let mut kept = Program::new(&self.graph).keeps_value(point, &shifts).into_iter();
            self.plain_guesses.retain(|_| kept.next() == Some(true));
        }
    }
}
