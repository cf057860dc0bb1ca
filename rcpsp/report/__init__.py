"""Results for people: a planner's answers, charts and the HTML page."""

from rcpsp.report.explanation import Explanation, explain
from rcpsp.report.output import plot, write_report

__all__ = ["Explanation", "explain", "plot", "write_report"]
