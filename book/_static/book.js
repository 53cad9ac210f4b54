"use strict";

// Search results quote their pages by fetching them, which no browser allows from a file.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// MathJax cannot break a formula, so one that is wider than its paragraph scrolls instead.
// It is watched for, since it has no size until it is typeset and its solution is unfolded.
document.addEventListener("DOMContentLoaded", () => {
  const article = document.querySelector(".bd-article");
  if (!article) return;
  const markLongFormulas = () => {
    const formulas = [...article.querySelectorAll("span.math mjx-math")];
    const tooLong = formulas.map((formula) => {
      const paragraph = formula.closest("p, li, dd, td, th, summary, div");
      return formula.offsetWidth > paragraph.clientWidth - 12 && !formula.closest("table");
    });
    formulas.forEach((formula, i) => formula.closest("span.math").classList.toggle("long", tooLong[i]));
  };
  new ResizeObserver(() => requestAnimationFrame(markLongFormulas)).observe(article);
});

// A centred formula keeps as much room on its left as its number takes on the right, which a phone
// cannot spare. This runs after MathJax's settings are made, and before its deferred script.
document.addEventListener("readystatechange", () => {
  if (window.MathJax && matchMedia("(max-width: 600px)").matches) {
    MathJax.chtml = { ...MathJax.chtml, displayAlign: "left" };
  }
}, { once: true });
