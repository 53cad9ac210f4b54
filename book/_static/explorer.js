// Brings to life the markup that gwbe/explorer.py writes: each slider picks a frame drawn in advance.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  for (const figure of document.querySelectorAll("figure.explorer")) {
    const frames = JSON.parse(figure.querySelector("script").textContent);
    const image = figure.querySelector("img");
    const sliders = [...figure.querySelectorAll("input[type=range]")];

    const update = () => {
      let frame = 0; // The frames are in row-major order: the last slider varies fastest.
      for (const slider of sliders) {
        const texts = JSON.parse(slider.dataset.texts);
        frame = frame * texts.length + slider.valueAsNumber;
        slider.setAttribute("aria-valuetext", texts[slider.valueAsNumber]);
        slider.nextElementSibling.textContent = texts[slider.valueAsNumber];
      }
      image.src = frames[frame];
    };

    // Room for the longest value, so that no track changes length under the reader's finger.
    const texts = sliders.flatMap((slider) => JSON.parse(slider.dataset.texts));
    figure.style.setProperty("--value-width", `${Math.max(...texts.map((t) => t.length)) + 1}ch`);

    for (const slider of sliders) {
      slider.setAttribute("aria-label", slider.previousElementSibling.textContent);
      slider.addEventListener("input", update);
      // The theme can be set to turn the page on an arrow key.
      slider.addEventListener("keydown", (event) => {
        if (event.key.startsWith("Arrow")) event.stopPropagation();
      });
    }
    update();
    // Going back to a page restores the sliders' positions without an input event.
    window.addEventListener("pageshow", update);
  }
});
