"""One question to the solver: is there anything better than what we have?

CP-SAT reasons about bounds. A limit on the cost makes it reason in a circle: a job that must end
sooner is earlier, so less of the cost is left for the others, so they must end sooner. Just below
the cost of a known plan, each round gains a single tick. If ticks are many, that takes minutes and
gigabytes, during which the solver ignores its time limit. `find_better` is for those questions.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta
from typing import Any, NamedTuple

from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

from ipfslib import _context
from ipfslib.algorithms.milp.model import Model
from ipfslib.algorithms.milp.rounding import can_be_rounded
from ipfslib.algorithms.run import Run
from ipfslib.problem.schedule import Schedule


class TooManyDigitsError(Exception):
    """Even the solver's linear programs cannot tell the known cost from one just below it."""


class Answer(NamedTuple):
    better: Schedule | None
    proved: bool  # that nothing beats `better`, or what we had if there is none
    bound: float
    ask_again: bool = False  # the solver stopped at the first better schedule


def improve(
    model: Model, objective: Any, known: float, run: Run, seconds: float, *conditions: Any
) -> Answer:
    """Minimise a whole-numbered objective, given that the value `known` can be reached."""
    if seconds <= 0 or run.interrupted:
        return Answer(None, False, -math.inf)
    program = model.program
    beats = [objective <= known - 1] if known < math.inf else []
    added = [program.add_linear_constraint(condition) for condition in (*conditions, *beats)]
    program.minimize(objective)
    solved = _solve(program, _parameters(run, seconds), run)
    for constraint in added:
        program.delete_linear_constraint(constraint)
    reason = solved.termination.reason
    if reason == mathopt.TerminationReason.INFEASIBLE:
        return Answer(None, True, known)
    better = model.schedule(solved) if solved.has_primal_feasible_solution() else None
    bound = min(known, solved.termination.objective_bounds.dual_bound)
    bound = math.ceil(bound - 1e-6) if math.isfinite(bound) else -math.inf
    return Answer(better, reason == mathopt.TerminationReason.OPTIMAL, bound)


def find_better(
    model: Model, objective: Any, known: float, run: Run, seconds: float, *conditions: Any
) -> Answer:
    """Like `improve`, but safe from reasoning in a circle, and content with any better schedule.

    The solver can break off a circle and settle it with a linear program, but only while it is
    trying out an assumption. So the limits hold only if a switch is on, and it assumes that it is.
    """
    if seconds <= 0 or run.interrupted:
        return Answer(None, False, -math.inf)
    program = model.program
    switch = program.add_binary_variable()
    added = [program.add_linear_constraint(c) for c in (*conditions, objective <= known - 1)]
    for constraint in added:
        if constraint.upper_bound < math.inf:
            _only_if(switch, constraint)
    program.maximize(switch)
    parameters = _parameters(run, seconds)
    parameters.threads = 1  # another thread would find that the switch can be off, and force it on
    parameters.cp_sat.optimize_with_core = True  # begin by assuming the best objective
    parameters.cp_sat.new_linear_propagation = False  # only the older one breaks off circles
    parameters.cp_sat.linearization_level = 2
    parameters.cp_sat.lp_primal_tolerance = parameters.cp_sat.lp_dual_tolerance = 1e-10
    if can_be_rounded(model.instance):
        # Several times what a proof takes. This counts work, not seconds, so it is repeatable.
        parameters.cp_sat.max_deterministic_time = 0.5 * 3.0 ** max(len(model.jobs) - 7, 0)
    solved = _solve(program, parameters, run)
    is_on = solved.has_primal_feasible_solution() and solved.objective_value() > 0.5
    better = model.schedule(solved) if is_on else None
    for constraint in added:
        program.delete_linear_constraint(constraint)
    program.delete_variable(switch)
    if better:
        return Answer(better, False, -math.inf, ask_again=True)
    if solved.termination.reason == mathopt.TerminationReason.OPTIMAL:  # the switch must be off
        return Answer(None, True, known)
    ran_out_of_work = not run.interrupted and solved.solve_time().total_seconds() < seconds / 2
    if ran_out_of_work and can_be_rounded(model.instance):
        raise TooManyDigitsError
    return Answer(None, False, -math.inf)


def _only_if(switch: mathopt.Variable, constraint: mathopt.LinearConstraint) -> None:
    """Loosen an upper limit so far that it says nothing, unless the switch is on."""
    most = sum(max(term.coefficient, 0) * term.variable.upper_bound for term in constraint.terms())
    room = max(most - constraint.upper_bound, 0)
    constraint.set_coefficient(switch, room)
    constraint.upper_bound += room


def _parameters(run: Run, seconds: float) -> mathopt.SolveParameters:
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=min(seconds, 1e9)),
        threads=_context.workers() if run.budget.seconds else 1,  # one thread is repeatable
        random_seed=run.seed % 2**31,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0,
    )
    parameters.cp_sat.catch_sigint_signal = False
    parameters.cp_sat.mip_presolve_level = 0  # it is for fractions, and prints warnings
    parameters.cp_sat.mip_max_bound = 2.0**53
    parameters.cp_sat.linearization_level = 0  # with a large G, the relaxation says next to nothing
    return parameters


def _solve(
    program: mathopt.Model, parameters: mathopt.SolveParameters, run: Run
) -> mathopt.SolveResult:
    interrupter = SolveInterrupter()
    with ThreadPoolExecutor(1) as pool:  # the main thread stays free to hear Ctrl-C
        cp_sat = mathopt.SolverType.CP_SAT
        task = pool.submit(
            mathopt.solve, program, cp_sat, params=parameters, interrupter=interrupter
        )
        try:
            while not task.done():
                run.show_progress()
                wait([task], timeout=0.1)
        except KeyboardInterrupt:
            run.interrupted = True
            interrupter.interrupt()
        return task.result()
