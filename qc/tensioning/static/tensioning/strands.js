// Every group's targets are in the page, so moving from strand to strand needs no network.
"use strict";

(() => {
  const form = document.querySelector("#jack #entry");
  if (!form) return;
  const { strand, gauge, elongation } = form.elements;
  const links = [...document.querySelectorAll(".strand-diagram a")];
  const verdict = document.querySelector("#verdict");

  function follow() {
    document.querySelector("#strand-number").textContent = strand.value;
    for (const group of document.querySelectorAll("[data-strands]")) group.hidden = !group.dataset.strands.split(" ").includes(strand.value.trim());
    for (const link of links) link.ariaCurrent = link.dataset.strand === strand.value ? "true" : null;
  }

  function choose(number) {
    if (form.inert) return;
    strand.value = number;
    strand.dispatchEvent(new Event("input", { bubbles: true }));
    gauge.focus();
  }

  form.addEventListener("input", () => {
    verdict.replaceChildren();
    follow();
  });
  for (const link of links) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      choose(link.dataset.strand);
    });
  }

  // The reading waits on the tablet, unchecked. Go on to the next strand in the order of pulling.
  form.addEventListener("castline:queued", (event) => {
    event.preventDefault();
    const done = links.find((link) => link.dataset.strand === strand.value);
    done?.classList.replace("not-read", "queued") || done?.classList.add("queued");
    done?.setAttribute("aria-label", `Strand ${strand.value}: not yet sent`);
    gauge.value = elongation.value = "";
    form.elements.broken_wires.value = "0";
    if (form.elements.dead_end_force) form.elements.dead_end_force.value = "";
    strand.value = links.find((link) => link.matches(".not-read"))?.dataset.strand ?? strand.value;
    verdict.textContent = "Not sent or checked yet: compare with the ranges.";
    follow();
    gauge.focus();
  });
  // A browser ignores `autofocus` when the address names a place on the page, as it does after a save.
  addEventListener("pageshow", () => document.activeElement === document.body && gauge.focus({ preventScroll: true }));
  follow();
})();
