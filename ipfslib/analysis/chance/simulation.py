"""A shop in which jobs arrive unannounced, machines fail and times vary, steered by a policy.

The simulation jumps from event to event. After each decision it works out what would happen if
the plan were never changed again, and keeps that as far as the next decision.
"""

import time
from dataclasses import dataclass, replace

import numpy as np

from ipfslib import _context
from ipfslib.analysis.chance.events import DECIMALS, Events, Plan, Timetable, part_of
from ipfslib.analysis.chance.running import work_left
from ipfslib.analysis.chance.scenarios import Chance, Scenario
from ipfslib.analysis.chance.shop import Policy, shop_at, waiting_orders
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """What happened under a policy.

    schedule: the true starts. Its instance has the true times, each including any stop.
    decisions: how often the policy was asked.
    moves: how often a waiting job was given another line than in the answer before.
    cpu: the median processor time of a decision, in seconds.
    """

    schedule: Schedule
    decisions: int
    moves: int
    cpu: float


@validate.known_keywords
def simulate(
    instance: Instance,
    policy: Policy,
    *,
    spread: float = 0.1,
    failure_rate: float = 0,
    repair: float = 0,
    seed: int = 0,
    scenario: int = 0,
) -> Simulation:
    """Run a shop under a policy, which learns of each job only at its release.

    The policy is called with what is known (see `Shop`) whenever a line could begin a job. It
    returns each line's waiting jobs in order, which then run as early as they can; or a Schedule,
    whose inserted idle time is kept too. A job that has begun keeps its line and its place.

    Times vary and machines fail as in the scenario of `stress` with this number, from 0.
    """
    if not callable(policy):
        raise TypeError(f"policy must be a function that takes the shop; got {policy!r:.60}")
    chance = Chance(spread, failure_rate, repair)
    draws = Scenario(
        chance, validate.whole("seed", seed, 0), validate.whole("scenario", scenario, 0)
    )
    outcome = run_policy(events_of(instance, draws), policy)

    # The policy saw the jobs in order of arrival. The caller gets them back in their own.
    rows = np.argsort(_by_arrival(instance))
    ran = outcome.schedule
    book = part_of(ran.instance, rows.tolist(), ran.instance.processing[rows])
    schedule = Schedule(book, ran.line[rows], ran.start[rows])
    return replace(outcome, schedule=schedule)


def events_of(instance: Instance, scenario: Scenario) -> Events:
    """With the jobs in order of arrival, so that no job's number betrays one that is to come."""
    require_instance(instance)
    if instance._ticks.changeovers is not None:
        raise ValueError(
            "The simulation has no changeovers. To leave them out, give it "
            "instance.replace(changeover=None). ip.stress runs a fixed plan with them."
        )
    jobs = _by_arrival(instance)
    return Events(part_of(instance, jobs, instance.processing[jobs]), scenario)


def _by_arrival(instance: Instance) -> list[int]:
    return np.argsort(instance.release, kind="stable").tolist()


def run_policy(events: Events, policy: Policy) -> Simulation:
    plan: Plan = [[] for _ in events.lines]
    run = events.follow(plan, np.zeros(events.times.shape))
    now, moves, seconds = float(events.book.release[0]), 0, []
    while now < np.inf:
        kept = _kept_jobs(now, events, plan, run)
        arrived = np.flatnonzero(events.book.release <= now).tolist()
        waiting = sorted(set(arrived).difference(*kept))
        if waiting and _a_first_machine_is_free(now, events, plan, run):
            shop = shop_at(now, events, plan, run, waiting)
            with _context.one_worker():  # the searches are too short to gain from threads
                began = time.process_time()
                answer = policy(shop)
                seconds.append(time.process_time() - began)
            orders = waiting_orders(shop, answer)
            for old, stays, new in zip(plan, kept, orders):
                moves += len(set(old[len(stays) :]) - set(new))
            plan = [stays + new for stays, new in zip(kept, orders)]
            not_before = np.full(events.times.shape, now)
            if isinstance(answer, Schedule):
                held_until = work_left(answer).not_before.round(DECIMALS)
                not_before[arrived] = np.maximum(now, held_until)
            run = events.follow(plan, np.where(run.start < now, run.start, not_before))
        now = _next_event(now, events, run, bool(waiting))
    schedule = events.as_schedule(plan, run)
    cpu = float(np.median(seconds))
    return Simulation(schedule=schedule, decisions=len(seconds), moves=moves, cpu=cpu)


def _kept_jobs(now: float, events: Events, plan: Plan, run: Timetable) -> Plan:
    """Each line's jobs, as far as the last that has begun."""
    takes_time = events.times > 0
    takes_time[~takes_time.any(axis=1), -1] = True  # a job with no work begins when it ends
    has_begun = np.where(takes_time, run.start, np.inf).min(axis=1) < now
    return [jobs[: np.flatnonzero(has_begun[jobs]).max(initial=-1) + 1] for jobs in plan]


def _a_first_machine_is_free(now: float, events: Events, plan: Plan, run: Timetable) -> bool:
    is_busy = (run.start[:, 0] < now) & (now < run.end[:, 0])
    return any(
        not is_busy[jobs].any() and not machines[0].is_down(now)
        for jobs, machines in zip(plan, events.lines)
    )


def _next_event(now: float, events: Events, run: Timetable, any_waiting: bool) -> float:
    """A job arrives or leaves a first machine, or a machine fails or is back."""
    times = events.book.release
    if any_waiting:  # or else only an arrival can bring a decision
        changes = [machine.next_change(now) for line in events.lines for machine in line]
        times = np.concatenate([times, run.end[:, 0], changes])
    return float(times[times > now].min(initial=np.inf))
