// The mark editor: a rig fills its own fields, and results that could not be renewed are shown as stale.
"use strict";

document.getElementById("rig")?.addEventListener("input", ({ target }) => {
  const values = target.selectedOptions[0].dataset.values?.split("|");
  if (!values) return;
  target.dataset.keys.split(" ").forEach((key, index) => {
    const field = target.form.elements[`hauling_${key}`];
    field.value = values[index];
    field.closest("details")?.setAttribute("open", "");
  });
});

const lost = document.getElementById("lost");
for (const name of ["htmx:sendError", "htmx:responseError"]) document.addEventListener(name, () => (lost.hidden = false));
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // After a log-in has run out, the answer is the log-in page.
  if (detail.xhr.status === 200 && detail.xhr.responseURL.includes("/preview/") && !detail.xhr.responseURL.includes("?")) lost.hidden = true;
  else [detail.shouldSwap, lost.hidden] = [false, false];
});
