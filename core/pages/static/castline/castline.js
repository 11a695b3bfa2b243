// Small helps: keys that a numeric keypad lacks, more rows, a phone's tabs, tables and charts, and a guard
// against a second tap.
"use strict";

const SIXTEENTHS = Array.from({ length: 15 }, (_, index) => {
  let [top, bottom] = [index + 1, 16];
  while (top % 2 === 0) [top, bottom] = [top / 2, bottom / 2];
  return `${top}/${bottom}`;
});

function keyButton(text, label, press) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: text, tabIndex: -1 });
  button.setAttribute("aria-label", label);
  // Keep the focus, and so the tablet's keyboard, where it is.
  button.addEventListener("pointerdown", (event) => event.preventDefault());
  button.addEventListener("click", press);
  return button;
}

function withFraction(typed, fraction, bareIsFeet) {
  const whole = typed.replace(/\s*(\d+\/\d+)?"?\s*$/, "");
  if (!bareIsFeet) return `${whole} ${fraction}`.trim();
  const feetAndInches = whole.includes("'") ? whole : `${whole || 0}'-`;
  return `${feetAndInches.replace(/'-?$/, "'-0")} ${fraction}"`;
}

function toggleKeypad(amount) {
  const wasOpen = amount.nextElementSibling?.classList.contains("keypad");
  document.querySelector(".keypad")?.remove();
  if (wasOpen) return;
  const input = amount.querySelector("input");
  const keys = amount.dataset.keys.split(" ");
  const pad = Object.assign(document.createElement("div"), { className: "keypad" });
  const add = (text, label, edit) =>
    pad.append(keyButton(text, label, () => {
      input.value = edit(input.value);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      pad.remove();
      input.focus();
    }));
  if (keys.includes("minus")) add("+/−", "Change the sign", (typed) => (typed.startsWith("-") ? typed.slice(1) : `-${typed}`));
  if (keys.includes("feet")) add("ft-in", "Feet, then inches", (typed) => (typed.includes("'") ? typed : `${typed}'-`));
  if (keys.includes("sixteenths")) {
    for (const fraction of SIXTEENTHS) add(fraction, fraction, (typed) => withFraction(typed, fraction, keys.includes("feet")));
  }
  amount.after(pad);
}

function addKeys(root) {
  for (const amount of root.querySelectorAll(".amount[data-keys]:not(:has(button))")) {
    amount.append(keyButton(amount.dataset.keys === "minus" ? "±" : "⅜", "More keys", () => toggleKeypad(amount)));
  }
}

document.addEventListener("click", (event) => {
  const rows = event.target.closest("[data-add-row]")?.closest(".rows-input");
  if (!rows) return;
  const body = rows.querySelector("tbody");
  const number = body.rows.length + 1;
  body.insertAdjacentHTML("beforeend", rows.querySelector("template").innerHTML.replace(/(?<=-|>|Row )ROW(?=-|<|,)/g, number));
  addKeys(body);
  fitTables();
  body.lastElementChild.querySelector("input, select").focus();
});

document.querySelector(".top .more")?.addEventListener("click", ({ target }) => {
  target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") === "false");
});

// On a phone a wide table would hide its last columns, which hold the status and the button. Its rows are stacked
// instead, each cell under its column's name. What still scrolls can be scrolled by keyboard.
function fitTables() {
  const phone = matchMedia("(max-width: 560px)").matches;
  for (const frame of document.querySelectorAll(".scroll")) {
    const table = frame.querySelector("table");
    const overflows = () => frame.scrollWidth > frame.clientWidth + 1;
    const heads = table?.tHead?.rows.length === 1 ? [...table.tHead.rows[0].cells] : [];
    if (heads.length && !table.matches("[data-grid]")) {
      table.classList.remove("stacked");
      table.classList.toggle("stacked", phone && (heads.length > 4 || overflows()));
      for (const cell of table.querySelectorAll(".stacked tbody :is(td, th)")) {
        cell.dataset.label = cell.colSpan > 1 ? "" : (heads[cell.cellIndex]?.textContent.trim() ?? "");
        cell.classList.toggle("blank", ["", "—"].includes(cell.textContent.trim()) && !cell.querySelector("input, select, img"));
      }
    }
    if (overflows()) frame.tabIndex = 0;
  }
}

// A chart that fits a phone has letters too small to read, so it can be spread out and scrolled.
function addEnlarging(root) {
  for (const chart of root.querySelectorAll(".drawing:not(.scroll *, .map *)")) {
    const frame = Object.assign(document.createElement("div"), { className: "scroll" });
    const button = Object.assign(document.createElement("button"), { type: "button", className: "enlarge", textContent: "Enlarge" });
    button.setAttribute("aria-pressed", "false");
    button.addEventListener("click", () => {
      button.setAttribute("aria-pressed", chart.classList.toggle("enlarged"));
      fitTables();
    });
    chart.replaceWith(frame, button);
    frame.append(chart);
  }
}

let fittedTo = innerWidth;
// A phone's keyboard changes only the height.
addEventListener("resize", () => fittedTo !== innerWidth && ((fittedTo = innerWidth), fitTables()));
document.addEventListener("toggle", fitTables, true);
document.addEventListener("htmx:afterSettle", fitTables);
fitTables();

// The server saves a form once however often it is sent; this only shows that it is on its way.
document.addEventListener("submit", (event) => event.target.setAttribute("aria-busy", "true"));
window.addEventListener("pageshow", () => document.querySelector("form[aria-busy]")?.removeAttribute("aria-busy"));

for (const add of [addKeys, addEnlarging]) {
  document.addEventListener("htmx:load", (event) => add(event.target));
  add(document);
}
document.querySelector("[data-focus]")?.focus();
