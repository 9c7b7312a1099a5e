//! The SAT solver, with a limit on each call.

use std::cell::Cell;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};

use crate::selection::Observer;

/// The operations that each of the solver's own counts stands for.
const CLAUSE_OPS: u64 = 40;
const PROPAGATION_OPS: u64 = 20;
const CONFLICT_OPS: u64 = 1_000;

/// A call can only be limited by its decisions, which take about this many operations each.
const DECISION_OPS: u64 = 1_000;

/// Learnt clauses that are kept however small the formula. The solver would raise its limit by
/// itself, but it starts that anew at each call.
const MIN_LEARNT_CLAUSES: i32 = 4_000;

/// Decisions in one call. A longer call keeps more learnt clauses, so this bounds their memory.
const MAX_DECISIONS: u64 = 1_000_000;

pub(super) enum Outcome {
    /// [`Sat::is_true`] gives the assignment.
    Satisfiable,
    /// These of the assumptions cannot all hold.
    Core(Vec<Lit>),
    Unknown,
}

pub(super) struct Sat<'a> {
    solver: Solver<Cutoff<'a>>,
    clause: Vec<Lit>,
    clauses_added: u64,
    ops_taken: u64,
}

impl<'a> Sat<'a> {
    pub fn new(stop: &'a dyn Observer) -> Self {
        let options = SolverOpts {
            min_learnts_lim: MIN_LEARNT_CLAUSES,
            ..SolverOpts::default()
        };
        let cutoff = Cutoff {
            decisions_left: Cell::new(0),
            stop,
        };
        Self {
            solver: Solver::new(options, cutoff),
            clause: Vec::new(),
            clauses_added: 0,
            ops_taken: 0,
        }
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// A variable that the solver sets to true wherever it has the choice.
    pub fn variable_preferring_true(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::TRUE, true), true)
    }

    pub fn require_any(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(literals);
        self.solver.add_clause_reuse(&mut self.clause);
        self.clauses_added += 1;
    }

    /// Gives up after about `ops` more operations than it takes to set every variable once.
    pub fn solve(&mut self, assumptions: &[Lit], ops: u64) -> Outcome {
        let descent = u64::from(self.solver.num_vars()) + assumptions.len() as u64;
        let decisions = descent + MAX_DECISIONS.min(ops / DECISION_OPS);
        self.solver.cb().decisions_left.set(decisions);
        let result = self.solver.solve_limited(assumptions);
        if result == lbool::TRUE {
            Outcome::Satisfiable
        } else if result == lbool::FALSE {
            let is_in_core = |&literal: &Lit| self.solver.unsat_core_contains_lit(!literal);
            Outcome::Core(assumptions.iter().copied().filter(is_in_core).collect())
        } else {
            Outcome::Unknown
        }
    }

    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// The number of operations done since the last call.
    pub fn take_ops(&mut self) -> u64 {
        let total = CLAUSE_OPS * self.clauses_added
            + PROPAGATION_OPS * self.solver.num_propagations()
            + CONFLICT_OPS * self.solver.num_conflicts();
        total - std::mem::replace(&mut self.ops_taken, total)
    }
}

/// Ends a call when its decisions or the time run out. The solver asks before each decision.
struct Cutoff<'a> {
    decisions_left: Cell<u64>,
    stop: &'a dyn Observer,
}

impl Callbacks for Cutoff<'_> {
    fn stop(&self) -> bool {
        const DECISIONS_PER_CLOCK_CHECK: u64 = 32;
        let mut left = self.decisions_left.get().saturating_sub(1);
        if left.is_multiple_of(DECISIONS_PER_CLOCK_CHECK) && self.stop.should_stop() {
            left = 0;
        }
        self.decisions_left.set(left);
        left == 0
    }
}
