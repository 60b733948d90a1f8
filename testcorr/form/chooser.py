"""A button that takes a file from the user's computer, and says so before the file has come."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import traitlets

# An upload button takes no drops, and keeps its <input> out of the page. So we press the button,
# catch the input as it is asked to open its dialog, and hand it the dropped file instead.
_UPLOAD = "this.closest('.tc-zone').querySelector('.widget-upload').click()"
_DROP = f"""event.preventDefault(); event.stopPropagation();
const inputs = HTMLInputElement.prototype, files = event.dataTransfer.files;
inputs.click = function () {{ this.files = files; this.dispatchEvent(new Event('change')) }};
try {{ if (files.length) {_UPLOAD} }} finally {{ delete inputs.click }}"""
_ZONE = f"""<button type="button" class="tc-drop" onclick="{_UPLOAD}" ondrop="{_DROP}"
ondragover="event.preventDefault(); event.stopPropagation()"><b>Choose a file, or drop it here</b>
<span>Dates, positives and tests, as CSV, xlsx or JSON</span></button>"""


class _Notice(widgets.Label):
    """Receives the name and size of a chosen file. A link copies them, but not its content."""

    files = traitlets.Any([]).tag(sync=True)


class FileChooser(widgets.Box):
    """An upload button that calls ``chosen(name, size)`` and then ``arrived(name, content)``.

    A server drops a message that is over its limit and tells nobody, so the upload itself may
    never be heard of. The notice is a small message of its own, which goes first.
    """

    def __init__(
        self, label: str, chosen: Callable[[str, int], None], arrived: Callable[[str, bytes], None]
    ) -> None:
        super().__init__()
        self._label, self._chosen, self._arrived = label, chosen, arrived
        self._renew()

    def _renew(self) -> None:
        """Put in a new button, since one whose file was dropped sends nothing more."""
        upload = widgets.FileUpload(description=self._label, icon="", layout={"width": "auto"})
        notice = _Notice()
        link = widgets.jsdlink((upload, "value"), (notice, "files"))

        def announce(change: Any) -> None:
            if change.new and upload in self.children:
                self._renew()
                self._chosen(change.new[0]["name"], change.new[0]["size"])

        def receive(change: Any) -> None:
            if not change.new:
                return
            if upload in self.children:
                self._renew()
            self._arrived(change.new[0]["name"], bytes(change.new[0]["content"]))
            for spent in (link, notice, upload):  # or every file would stay in memory
                spent.close()

        notice.observe(announce, "files")
        upload.observe(receive, "value")
        self.children = (upload,)


class DropZone(widgets.VBox):
    """A large :class:`FileChooser`, on which a file can also be dropped."""

    def __init__(
        self, chosen: Callable[[str, int], None], arrived: Callable[[str, bytes], None]
    ) -> None:
        hidden = FileChooser("Upload", chosen, arrived)
        hidden.layout.display = "none"
        super().__init__([widgets.HTML(_ZONE), hidden])
        self.add_class("tc-zone")
