"""Put in the site's downloads folder each notebook, the wheel, and one zip of everything."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import nbformat
from sphinx.application import Sphinx

from tools.site.plain import plain_markdown
from tools.site.sources import BookError, public_notebook

BUNDLE = "gwbe-book"
README = """\
# {title}

The book's notebooks, to run and change. With Python 3.11 or newer, in this folder:

    python -m venv .venv
    source .venv/bin/activate
    python -m pip install -r requirements.txt
    jupyter lab

On Windows the second command is `.venv\\Scripts\\activate`.

The chapters are in `notebooks`, and the assignments in `notebooks/assignments`. Open one and choose
Run, Run All Cells to bring its sliders to life. `book` holds the pages that they link to, among
them [Running the notebooks](book/running.md), which covers Colab and VS Code.
"""


def build_wheel(repository: Path, folder: Path) -> Path:
    """Build from a copy, because setuptools leaves its working files beside the sources."""
    with tempfile.TemporaryDirectory() as copy:
        shutil.copytree(repository / "gwbe", Path(copy, "gwbe"))
        for path in [repository / "pyproject.toml", repository / "README.md"]:
            shutil.copy(path, copy)
        command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, copy]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if result.returncode:
        raise BookError(f"the wheel did not build.\n{result.stdout}{result.stderr}")
    return next(folder.glob("*.whl"))


def write_downloads(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.builder.name != "html":
        return
    folder = Path(app.outdir, "downloads")
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir()
    wheel = build_wheel(Path(app.srcdir), folder)
    files: dict[str, str | bytes] = {
        "README.md": README.format(title=app.config.project),
        "requirements.txt": f"./{wheel.name}[notebooks]\njupyterlab>=4\n",
        wheel.name: wheel.read_bytes(),
    }
    paths = {doc: doc + Path(app.env.doc2path(doc)).suffix for doc in sorted(app.env.found_docs)}
    for docname, path in paths.items():
        if path.endswith(".ipynb"):
            content = (nbformat.writes(public_notebook(app.env, docname)) + "\n").encode("utf-8")
            (folder / Path(path).name).write_bytes(content)
            files[path] = content
    # Where each address of the site is to be found in the zip.
    places = {f"downloads/{Path(path).name}": path for path in files}
    places |= {f"{docname}.html": path for docname, path in paths.items()}
    for docname, path in paths.items():
        if path.endswith(".md"):
            files[path] = plain_markdown(Path(app.outdir), f"{docname}.html", places)
    with zipfile.ZipFile(folder / f"{BUNDLE}.zip", "w", zipfile.ZIP_DEFLATED) as bundle:
        for path, content in files.items():
            bundle.writestr(f"{BUNDLE}/{path}", content)


def setup(app: Sphinx) -> None:
    app.connect("build-finished", write_downloads)
