"""The two ways in which a visitor gives the form a file."""

_HELD = """([name, bytes]) => {
    const held = new DataTransfer();
    held.items.add(new File([new Uint8Array(bytes)], name));
    return held;
}"""


def choose(page, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(path)


def drop(page, path):
    page.locator(".tc-zone .widget-upload").wait_for(state="attached")
    held = page.evaluate_handle(_HELD, [path.name, list(path.read_bytes())])
    page.get_by_role("button", name="drop it here").dispatch_event("drop", {"dataTransfer": held})
