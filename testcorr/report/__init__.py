"""From a file to a report: is it growing, how does it compare, and how many were infected?

:func:`assess` holds no method of its own. Each answer is another chapter's, put into plain words.

- ``assessment``: :func:`assess`, and the :class:`Report` that it returns.
- ``intake``, ``usable``: read the counts, stop at a grave fault, and set aside what is unusable.
- ``growing``: question 1, by :mod:`testcorr.growth`.
- ``comparing``: question 2, by :mod:`testcorr.ssi`.
- ``infected``: question 3, by :mod:`testcorr.anchoring` or :mod:`testcorr.worldwide`.
- ``answer``, ``contents``, ``table``, ``repeating``: the parts of a report.
- ``page``, ``summary``, ``pictures``, ``words``: the report as HTML, as text and as figures.
- ``command``, ``options``, ``typed``: ``testcorr FILE``, and what it shares with the form.
- ``example``: a file to try it on.
"""

from testcorr.report.answer import Answer
from testcorr.report.assessment import Report, assess
from testcorr.report.example import example_file

__all__ = ["Answer", "Report", "assess", "example_file"]
