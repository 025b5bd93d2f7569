# The public names. Each is imported on first use.
from .algorithms.idle_time.timing import retime as retime
from .algorithms.lbp.balancing import load_balance as load_balance
from .algorithms.milp.smallest_wait import smallest_wait as smallest_wait
from .algorithms.replan import replan as replan
from .algorithms.result import Result as Result
from .algorithms.settings import MILP as MILP
from .algorithms.settings import MOPSO as MOPSO
from .algorithms.settings import NSGA2 as NSGA2
from .algorithms.settings import LocalSearch as LocalSearch
from .algorithms.settings import preset as preset
from .algorithms.solve import solve as solve
from .analysis.chance.stress import stress as stress
from .files.read import read_instance as read_instance
from .files.schedules.reader import read_schedule as read_schedule
from .problem.calendar import Calendar as Calendar
from .problem.checker import check as check
from .problem.conflict import wait_conflict as wait_conflict
from .problem.instance import Instance as Instance
from .problem.schedule import Schedule as Schedule
from .problem.suites import GROUPS as GROUPS
from .problem.suites import SUITES as SUITES
from .problem.suites import benchmark as benchmark
from .saving import load as load
from .saving import save as save

__version__: str
