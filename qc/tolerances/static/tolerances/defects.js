// Turns a tap or an arrow key on the drawing into the form's face and distances, and shows typed ones on it.
"use strict";

(() => {
  const geometry = JSON.parse(document.getElementById("geometry").textContent);
  const map = document.querySelector(".map");
  const pin = map.querySelector(".pin");
  const [face, along, across] = ["face", "along", "across"].map((name) => document.getElementById(`id_${name}`));
  const metric = geometry.units === "SI";
  const clamp = (share) => Math.min(1, Math.max(0, share));
  const isEnd = (pane) => pane.face === "live" || pane.face === "dead";
  // `x` and `y` are shares of the face's length and height.
  let spot = { pane: geometry.panes[1], x: 0.5, y: 0.5 };

  function showPin() {
    const { pane, x, y } = spot;
    pin.style.left = `${(100 * (pane.x + pane.width * (isEnd(pane) ? 0.5 : x))) / geometry.width}%`;
    pin.style.top = `${100 - (100 * (pane.y + pane.height * y)) / geometry.height}%`;
    pin.hidden = false;
  }

  function place(pane, x, y) {
    spot = { pane, x: clamp(x), y: clamp(y) };
    const [far, up] = [spot.x * geometry.length, spot.y * pane.extent];
    const inches = Math.round(far);
    face.value = pane.face;
    along.value = isEnd(pane) ? "" : metric ? (far * 0.0254).toFixed(2) : `${Math.floor(inches / 12)}'-${inches % 12}"`;
    across.value = metric ? Math.round(up * 25.4) : Math.round(up * 2) / 2;
    const words = [face.selectedOptions[0].text, along.value && `${along.value}${metric ? " m" : ""} from the live end`];
    const way = pane.face === "top" || pane.face === "soffit" ? "from the left edge" : "up";
    words.push(`${across.value} ${metric ? "mm" : "in"} ${way}`);
    document.getElementById("placed").textContent = words.filter(Boolean).join(", ");
    showPin();
  }

  map.addEventListener("click", (event) => {
    const box = map.getBoundingClientRect();
    const x = ((event.clientX - box.left) / box.width) * geometry.width;
    const y = (1 - (event.clientY - box.top) / box.height) * geometry.height;
    const gap = (pane) =>
      Math.hypot(Math.max(pane.x - x, 0, x - pane.x - pane.width), Math.max(pane.y - y, 0, y - pane.y - pane.height));
    const pane = geometry.panes.reduce((best, other) => (gap(other) < gap(best) ? other : best));
    place(pane, (x - pane.x) / pane.width, (y - pane.y) / pane.height);
  });

  map.addEventListener("keydown", (event) => {
    const moves = {
      ArrowLeft: [-1, 0, 0], ArrowRight: [1, 0, 0], ArrowUp: [0, 1, 0], ArrowDown: [0, -1, 0],
      PageUp: [0, 0, -1], PageDown: [0, 0, 1], Enter: [0, 0, 0],
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const [right, up, turn] = moves[event.key];
    const step = event.shiftKey ? 0.1 : 1;
    const { panes } = geometry;
    const pane = panes[(panes.indexOf(spot.pane) + turn + panes.length) % panes.length];
    place(pane, spot.x + (right * step) / 20, spot.y + (up * step) / 10);
  });

  // Only the pin rests on this rough reading of what was typed. The server reads it properly.
  function followFields() {
    const pane = geometry.panes.find((one) => one.face === face.value);
    const [feet, inches] = along.value.split(/'-?/).map(parseFloat);
    const far = metric ? feet / 0.0254 : 12 * feet + (inches || 0);
    const up = parseFloat(across.value) / (metric ? 25.4 : 1);
    pin.hidden = true;
    document.getElementById("placed").textContent = "";
    if (!pane || Number.isNaN(up) || (Number.isNaN(far) && !isEnd(pane))) return;
    spot = { pane, x: clamp(far / geometry.length || 0), y: clamp(up / pane.extent) };
    showPin();
  }

  for (const field of [face, along, across]) field.addEventListener("input", followFields);
  followFields();
})();
