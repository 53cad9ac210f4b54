"""Finish each page's HTML: give portable Markdown the classes that the stylesheets look for."""

import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, NavigableString
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from tools.site.sources import ASSIGNMENTS

# A block quote's kind, by its first bold words.
QUOTES = {
    "aims": r"In this (chapter|appendix|assignment|project)",
    "result": r"Result|Lemma|Proposition|Corollary|Theorem|Algorithm",
    "definition": r"Definition",
    "predict": r"Predict",
    "differs": r"The paper differs",
}


def classify(page: BeautifulSoup) -> None:
    for quote in page.select("blockquote"):
        text = quote.get_text().strip()
        if quote.strong and text.startswith(quote.strong.get_text()):
            quote["class"] = [kind for kind, start in QUOTES.items() if re.match(start, text)]
    for details in page.select("details:not([class])"):
        is_solution = details.summary and details.summary.get_text() == "Solution"
        details["class"] = ["fold", "solution"] if is_solution else ["fold"]
    for heading in page.select("section > h3"):
        if re.match(r"Exercise \w+\.\d", heading.get_text()):
            heading.parent["class"] = [*heading.parent.get("class", []), "exercise"]
    for link in page.select('a[href^="../downloads/"]'):
        link["class"], link["download"] = ["file"], ""


def join_toggles(page: BeautifulSoup) -> None:
    """Folded cells in a row, with no output between them, share one "Show the code"."""
    for cell in page.select(".tag_hide-input:not(:has(.cell_output)):has(+ .tag_hide-input)"):
        cell.find_next_sibling().summary.insert_after(*cell.select(".cell_input"))
        cell.extract()


def box_tables(page: BeautifulSoup) -> None:
    """Let a wide table scroll in a box of its own."""
    for table in page.select("table"):
        if not table.find_parent(class_="pst-scrollable-table-container"):
            table.wrap(page.new_tag("div", attrs={"class": "pst-scrollable-table-container"}))


def hold_punctuation(page: BeautifulSoup) -> None:
    """Browsers will break a line between a formula and the comma after it."""
    for formula in page.select("span.math"):
        after = formula.next_sibling
        if isinstance(after, NavigableString) and (mark := re.match(r"[,.;:?)]+|-|th\b", after)):
            formula.wrap(page.new_tag("span", attrs={"class": "unbroken"})).append(mark[0])
            after.replace_with(after[mark.end() :])


def offer_notebook(page: BeautifulSoup, docname: str) -> None:
    """Under the title, links to the notebook and to the page on running it."""
    up = "../" * docname.count("/")
    kind = "assignment" if docname.startswith(ASSIGNMENTS) else "notebook"
    links = (
        f'<p class="take-away"><a class="file" href="{up}downloads/{Path(docname).name}.ipynb" '
        f'download>Download this {kind}</a> <a href="{up}book/running.html">How to run it</a></p>'
    )
    if page.h1:
        page.h1.insert_after(BeautifulSoup(links, "html.parser"))


def drop_thebe(context: dict[str, Any]) -> None:
    """Thebe would fetch a kernel from outside, and its settings, declared twice, throw an error."""
    for key in ("script_files", "css_files"):
        context[key][:] = [a for a in context[key] if "thebe" not in f"{a.filename}{a.attributes}"]


def finish(app: Sphinx, docname: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    drop_thebe(context)
    if doctree is None:
        return
    page = BeautifulSoup(context["body"], "html.parser")
    for script in page.find_all("script", string=re.compile("^kernelName|requestKernel")):
        script.decompose()
    if page.h1 and (number := page.h1.find(class_="section-number")):
        number.string = number.get_text().replace(".", "")
    classify(page)
    join_toggles(page)
    box_tables(page)
    hold_punctuation(page)
    if docname.startswith("notebooks/"):
        offer_notebook(page, docname)
    if docname.startswith((ASSIGNMENTS, "book/")):
        # A launch button opens the repository's file: a master, or a page that is no notebook.
        buttons = context["header_buttons"]
        buttons[:] = [button for button in buttons if button.get("label") != "launch-buttons"]
    if docname == app.config.root_doc and page.section:
        page.section["class"] = [*page.section.get("class", []), "landing"]
    context["body"] = str(page)


def pages_to_rewrite(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Every page shows every title in its menu, so a new title makes them all stale."""
    state = (
        {name: title.astext() for name, title in env.titles.items()},
        Path(__file__).read_bytes(),
    )
    stale = state != getattr(env, "finished_with", None)
    env.finished_with = state
    return sorted(env.found_docs) if stale else []


def setup(app: Sphinx) -> None:
    app.connect("env-updated", pages_to_rewrite)
    app.connect("html-page-context", finish, priority=900)
