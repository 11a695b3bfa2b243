// A filter box and export links for every list. A paged list is filtered by the server, and a whole one here.
"use strict";

(() => {
  const SHORT = 6;
  const query = new URLSearchParams(location.search);
  const tables = [...document.querySelectorAll("table")];
  const isList = (table) => table.tHead && !table.closest("form, [data-plain]") && !table.querySelector("tbody th");

  function addTools(before, table, paged) {
    const tools = Object.assign(document.createElement("form"), { className: "list-tools" });
    const input = Object.assign(document.createElement("input"), { type: "search", placeholder: paged ? "Filter, then Enter" : "Filter", enterKeyHint: "search", ariaLabel: "Filter the list" });
    input.value = paged ? (query.get("q") ?? "") : "";
    const long = table?.tBodies[0]?.rows.length > SHORT;
    if ((long || input.value) && !(paged && document.querySelector("form [name=q]"))) tools.append(input);
    const links = (table ? ["csv", "xlsx"] : []).map((kind) => {
      const link = Object.assign(document.createElement("a"), { textContent: kind === "csv" ? "Export CSV" : "xlsx" });
      link.ariaLabel = `Export ${kind === "csv" ? "CSV" : kind}`;
      tools.append(link);
      return [kind, link];
    });

    const nothing = Object.assign(document.createElement("p"), { className: "empty", role: "status" });
    // What an empty list says of itself is not true of one that a filter has emptied.
    if (input.value && before.matches(".empty")) before.hidden = true;

    function narrow() {
      const words = paged ? [] : input.value.toLowerCase().split(/\s+/);
      for (const row of table?.tBodies[0]?.rows ?? []) row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
      nothing.textContent = input.value && !table?.querySelector("tbody tr:not([hidden])") ? "No row matches the filter." : "";
      for (const [kind, link] of links) {
        const asked = new URLSearchParams(query);
        for (const [name, value] of [["export", kind], ["table", tables.indexOf(table)], ["filter", words.join(" ")]]) asked.set(name, value);
        link.href = `?${asked}`;
      }
    }

    input.addEventListener("input", narrow);
    tools.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!paged) return;
      query.set("q", input.value);
      query.delete("page");
      location.search = query;
    });
    narrow();
    // A short list keeps its links under it, out of the way.
    if (tools.contains(input)) before.before(tools, nothing);
    else if (links.length) before.after(tools);
  }

  const paged = new Set();
  for (const mark of document.querySelectorAll("[data-paged]")) {
    const list = mark.previousElementSibling;
    const table = list?.matches("table") ? list : list?.querySelector("table");
    if (list) addTools(list, table, true);
    paged.add(table);
  }
  for (const table of tables) if (isList(table) && !paged.has(table)) addTools(table.closest(".scroll") ?? table, table, false);
})();
