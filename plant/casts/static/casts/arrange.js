// Drag a piece along the bed. The drag only fills in the piece's field: the server draws and checks the result.
"use strict";

const DRAWN = 760;
const LEAST_GAP = 1;
let dragged = null;

function spelt(inches, units) {
  if (units === "SI") return (Math.round(inches * 2.54) / 100).toFixed(2);
  const whole = Math.round(inches);
  return `${Math.floor(whole / 12)}'-${whole % 12}"`;
}

document.addEventListener("pointerdown", (event) => {
  const piece = event.target.closest(".movable .piece");
  if (!piece) return;
  const plan = piece.ownerSVGElement;
  const [bed, length] = [plan, piece].map((one) => Number(one.dataset.length));
  const [before, after] = [piece.previousElementSibling, piece.nextElementSibling].map((one) => one?.matches(".piece") && one.dataset);
  const low = before ? Number(before.start) + Number(before.length) + LEAST_GAP : 0;
  const high = (after ? Number(after.start) - LEAST_GAP : bed) - length;
  // Half an inch inside, so that rounding cannot run it into its neighbour.
  dragged = { piece, plan, bed, low: low && low + 0.5, high: high - 0.5, from: event.clientX };
  dragged.input = document.querySelector(`[name="starts-${piece.dataset.row}-start"]`);
  piece.setPointerCapture(event.pointerId);
});

document.addEventListener("pointermove", (event) => {
  if (!dragged) return;
  const { piece, plan, bed, low, high, from, input } = dragged;
  const moved = ((event.clientX - from) / plan.getScreenCTM().a / DRAWN) * bed;
  const start = Math.max(low, Math.min(high, Number(piece.dataset.start) + moved));
  piece.setAttribute("transform", `translate(${(start / bed) * DRAWN})`);
  input.value = spelt(start, plan.dataset.units);
});

for (const end of ["pointerup", "pointercancel"]) {
  document.addEventListener(end, () => {
    dragged?.input.dispatchEvent(new Event("input", { bubbles: true }));
    dragged = null;
  });
}

// A drawing that arrives in the middle of a drag would take the piece from under the finger.
document.addEventListener("htmx:beforeSwap", (event) => dragged && event.preventDefault());
