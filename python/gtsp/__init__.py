"""Finds the cheapest route through the stops of a graph, and proves it optimal.

>>> import gtsp
>>> result = gtsp.solve([[0, 2, 9], [2, 0, 3], [9, 3, 0]])
>>> result.status, result.cost, result.walk
('optimal', 10, [0, 1, 2, 1, 0])

The route may pass a node more than once, unless `visit_once=True` asks for the classic TSP.
"""

from gtsp._messages import GtspWarning
from gtsp._native import VERSION
from gtsp._networkx import traveling_salesman_problem
from gtsp._research import RootBound, Verdict, root_bound, verify
from gtsp._result import Progress, Result
from gtsp._separators import Cut, Point, Separator
from gtsp._solve import solve, solve_points

__version__ = VERSION

__all__ = [
    "Cut",
    "GtspWarning",
    "Point",
    "Progress",
    "Result",
    "RootBound",
    "Separator",
    "Verdict",
    "root_bound",
    "solve",
    "solve_points",
    "traveling_salesman_problem",
    "verify",
]
