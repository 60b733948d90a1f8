"""A first-time visitor to the whole site, who can reach no other host."""

import contextlib

from serving import serve

PATIENCE = 300_000  # milliseconds for Python to start on a busy machine


@contextlib.contextmanager
def new_visitor(browser, site):
    """A tab in a new profile. Its proxy is our own server, so nothing can leave this machine."""
    with serve(site.parent) as server:
        base, requests = f"{server.address}{site.name}/", []
        proxy = {"server": server.address, "bypass": "127.0.0.1"}
        with browser.new_context(base_url=base, proxy=proxy) as context:
            context.set_default_timeout(PATIENCE)
            context.on("request", lambda request: requests.append(request.url))
            yield context.new_page()
    assert any(url.endswith("pyodide.mjs") for url in requests), "workers' requests were not seen"
    # JupyterLite's own service worker answers the heartbeat, which is how it stays awake.
    ours = (base, f"{server.address}api/service-worker-heartbeat")
    assert [url for url in requests if url.startswith("http") and not url.startswith(ours)] == []
