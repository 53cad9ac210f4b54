"""A real JupyterLab on loopback, open in a browser page."""

import json
import os
import re
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager

PATIENCE = 120_000
# Draw every cell, not just those in view, and ask for no news.
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
FOLDERS = ("JUPYTER_CONFIG", "JUPYTER_RUNTIME", "JUPYTERLAB_WORKSPACES", "JUPYTERLAB_SETTINGS")


@contextmanager
def server(root, home):
    """The address and token of a server for the files in `root`, with its settings in `home`."""
    for name, values in SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values), encoding="utf-8")
    variables = {key: value for key, value in os.environ.items() if key != "GWBE_DISPLAY"}
    variables |= {f"{name}_DIR": str(home / name.split("_")[1].lower()) for name in FOLDERS}
    token, log = secrets.token_hex(), home / "log.txt"
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port=0", f"--IdentityProvider.token={token}"]
    command += ["--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=root, env=variables, stdout=output, stderr=output) as process,
    ):
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while not (found := re.search(rb"http://127.0.0.1:[1-9]\d*/lab", log.read_bytes())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_bytes()
                time.sleep(0.2)
            yield found[0].decode(), token
        finally:
            process.terminate()


@contextmanager
def open_jupyterlab(browser, root, home):
    """A page that shows such a server and can reach nothing else."""
    with server(root, home) as (address, token):
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(PATIENCE)
        page.route(lambda url: not url.startswith(address.removesuffix("lab")), lambda r: r.abort())
        page.goto(f"{address}?token={token}")
        page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
        yield page
        page.context.close()
