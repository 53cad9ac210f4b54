"""Run one notebook in a fresh kernel."""

import os
import tempfile
from pathlib import Path

from nbclient import NotebookClient
from nbformat import NotebookNode
from traitlets.config import Config

# Allocations between searches for garbage. Python's own 700 suits programs that keep few objects.
COLLECT_AFTER = 100_000
KERNEL_OPTIONS = [
    # The kernel's own log, not the cells': it reports being interrupted at shutdown.
    "--IPKernelApp.log_level=CRITICAL",
    f"--IPKernelApp.exec_lines=__import__('gc').set_threshold({COLLECT_AFTER})",
]


def execute(notebook: NotebookNode, folder: Path, display: str) -> None:
    """Fill in the outputs, working in `folder`. `display` is a mode of `gwbe.plotting`."""
    with tempfile.TemporaryDirectory() as sockets:
        # Private sockets where the system has them: a kernel on TCP warns that it is unencrypted.
        private = {"transport": "ipc", "ip": f"{sockets}/kernel"} if os.name == "posix" else {}
        NotebookClient(
            notebook,
            kernel_name="python3",
            config=Config(KernelManager=private),
            extra_arguments=[*KERNEL_OPTIONS],
            shutdown_kernel="immediate",  # A tidy exit takes a second, and has nothing to save.
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            resources={"metadata": {"path": folder}},
        ).execute(env={"OMP_NUM_THREADS": "1", **os.environ, "GWBE_DISPLAY": display})
