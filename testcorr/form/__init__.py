"""A form that takes a file to a report, with no code. It is a face on :func:`testcorr.assess`.

- ``application``: the form and its steps.
- ``chooser``: the place to choose or drop a file.
- ``controls``: a control for each of the reader's options.
- ``known``: the population and the surveys.
- ``wording``: its text, as HTML.
- ``fields``, ``results``: the parts of the earlier form, for programs that import them.
"""

from testcorr.form.application import UploadForm

__all__ = ["UploadForm"]
