r"""Any model of infection, given as a list of flows between states.

.. math:: 1 - K = \omega V^{-1} \alpha^T

- ``model``: :math:`V`, the paths and the shares, all from the flows
- ``epidemic``: those flows in a whole population
- ``individuals``: simulated people's journeys
- ``examples``: the book's models
"""

from testcorr.flows.examples import Symbols, book_model, sir_with_testing, symbols, two_groups
from testcorr.flows.individuals import journeys
from testcorr.flows.model import FlowModel, Path

__all__ = [
    "FlowModel",
    "Path",
    "Symbols",
    "book_model",
    "journeys",
    "sir_with_testing",
    "symbols",
    "two_groups",
]
