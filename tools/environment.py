"""A clean virtual environment, which sees nothing of the checkout or of the book's own."""

import os
import subprocess
import venv
from pathlib import Path


class Environment:
    def __init__(self, folder: Path) -> None:
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
        self.folder = folder
        self.scripts = folder / ("Scripts" if os.name == "nt" else "bin")

    def python(self, *arguments: str | Path, cwd: Path | None = None, capture: bool = True) -> str:
        """Run its Python and return what it printed, or raise `RuntimeError` if it fails."""
        variables = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "GWBE_DISPLAY")}
        variables |= {"PATH": f"{self.scripts}{os.pathsep}{os.environ['PATH']}", "PYTHONUTF8": "1"}
        command = [str(part) for part in (self.scripts / "python", *arguments)]
        result = subprocess.run(
            command, cwd=cwd or self.folder, env=variables, capture_output=capture, encoding="utf-8"
        )
        if result.returncode:
            printed = f"\n{result.stdout}{result.stderr}" if capture else ""
            raise RuntimeError(f"{' '.join(command)} failed.{printed}")
        return result.stdout or ""

    def install(self, *arguments: str | Path, cwd: Path | None = None) -> None:
        self.python("-m", "pip", "install", "--no-compile", *arguments, cwd=cwd)

    def version(self, package: str) -> str:
        code = f"from importlib.metadata import version; print(version({package!r}))"
        return self.python("-c", code).strip()
