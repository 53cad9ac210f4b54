"""Run the book's notebooks side by side, into the cache from which MyST-NB takes their outputs.

MyST-NB would run them one at a time, and would keep their outputs after a change to `gwbe`.
"""

import gc
import hashlib
import os
import shutil
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from importlib.metadata import version
from logging import getLogger
from pathlib import Path

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn, JupyterCacheAbstract
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

import gwbe
from tools.execute import COLLECT_AFTER, execute
from tools.site.sources import ASSIGNMENTS, BookError, public_notebook

logger = logging.getLogger(__name__)

# Each kernel needs a few hundred megabytes.
MOST_KERNELS = 8


def workers() -> int:
    """One more than the cores, since a process spends some of its time waiting."""
    return min((os.cpu_count() or 1) + 1, MOST_KERNELS)


def fingerprint(package: Path) -> str:
    """A digest of everything besides a notebook's own code that decides its outputs."""
    digest = hashlib.sha256(sys.version.encode())
    for name in ("numpy", "scipy", "matplotlib", "pillow"):
        digest.update(version(name).encode())
    for path in sorted(package.rglob("*.*")):
        if "__pycache__" not in path.parts and path.is_file():
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def choose_cache(app: Sphinx, config: Config) -> None:
    """Name the cache after the fingerprint. When the setting changes, Sphinx rereads every page."""
    caches = Path(app.outdir).parent / ".jupyter_cache"
    current = caches / fingerprint(Path(gwbe.__file__).parent)
    for stale in set(caches.glob("*/")) - {current}:
        shutil.rmtree(stale)
    config.nb_execution_cache_path = str(current)


def notebook_to_run(env: BuildEnvironment, docname: str) -> NotebookNode | None:
    path = Path(env.doc2path(docname))
    if docname.startswith(ASSIGNMENTS):
        return None
    if path.suffix == ".ipynb":
        return public_notebook(env, docname)
    text = path.read_text(encoding="utf-8")
    if is_myst_markdown_notebook(text):
        return read_myst_markdown_notebook(text, config=vars(env)["myst_config"], path=path)
    return None


def is_cached(cache: JupyterCacheAbstract, notebook: NotebookNode) -> bool:
    try:
        cache.match_cache_notebook(notebook)
    except KeyError:
        return False
    return True


def index_fonts() -> None:
    """Matplotlib does this on first use, and on a slow machine would say so in a cell's output."""
    getLogger("matplotlib.font_manager").setLevel("ERROR")
    import_module("matplotlib.font_manager")


class Kernels:
    """Runs the notebooks in the background, while Sphinx reads each page that is ready."""

    def __init__(self) -> None:
        self.pool = ThreadPoolExecutor(workers())
        self.running: dict[str, tuple[NotebookNode, Future[None]]] = {}

    def start(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        index_fonts()
        cache = get_cache(app.config.nb_execution_cache_path)
        # Later chapters take longer, and a long one must not be left to run alone at the end.
        for name in docnames[::-1]:
            if (notebook := notebook_to_run(env, name)) and not is_cached(cache, notebook):
                folder = Path(env.doc2path(name)).parent
                self.running[name] = notebook, self.pool.submit(execute, notebook, folder, "book")
        docnames[:] = [*(name for name in docnames if name not in self.running), *self.running]

    def wait_for(self, app: Sphinx, docname: str, source: list[str]) -> None:
        if docname not in self.running:
            return
        notebook, job = self.running.pop(docname)
        try:
            job.result()
        except (CellExecutionError, DeadKernelError) as error:
            raise BookError(f"a cell of {docname} failed.\n{error}") from None
        get_cache(app.config.nb_execution_cache_path).cache_notebook_bundle(
            CacheBundleIn(notebook, docname), check_validity=False, overwrite=True
        )
        logger.info(f"ran {docname} ({len(self.running)} to go)")

    def stop(self, *_: object) -> None:
        self.pool.shutdown(cancel_futures=True)


def write_side_by_side(app: Sphinx, env: BuildEnvironment) -> None:
    """Set once the pages are read, because not every extension can read in parallel."""
    app.parallel = workers()


def setup(app: Sphinx) -> None:
    gc.set_threshold(COLLECT_AFTER)
    kernels = Kernels()
    app.connect("config-inited", choose_cache)
    app.connect("env-before-read-docs", kernels.start)
    app.connect("source-read", kernels.wait_for)
    app.connect("env-updated", kernels.stop)  # No thread may be alive when the writers fork.
    app.connect("env-updated", write_side_by_side)
    app.connect("build-finished", kernels.stop)
