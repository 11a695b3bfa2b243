// A filter box and export links for every list. A paged list is filtered by the server, and a whole one here.
// A list is a table, or the items of one card. exports.py finds and counts them in the same way.
"use strict";

(() => {
  const SHORT = 6;
  const FEW_ITEMS = 10;
  const query = new URLSearchParams(location.search);
  const main = document.querySelector("main");
  // An export asks for the page anew, and so cannot hold the answer to a form.
  const exportable = !main.matches("[data-answer]");
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function textOf(row) {
    const copy = row.cloneNode(true);
    for (const button of copy.querySelectorAll("button, .button")) button.remove();
    return copy.textContent.toLowerCase();
  }

  // Gives the function that sets the links' filter.
  function addLinks(tools, which, first = "Export CSV") {
    const links = (exportable ? ["csv", "xlsx"] : []).map((kind) => {
      const link = make("a", { textContent: kind === "csv" ? first : kind, ariaLabel: kind === "csv" ? first : first.replace("CSV", kind) });
      tools.append(link);
      return [kind, link];
    });
    return (filter) => {
      for (const [kind, link] of links) link.href = `?${new URLSearchParams({ ...Object.fromEntries(query), export: kind, ...which, filter })}`;
    };
  }

  // `folds` hold rows, and are hidden when they hold none that matches.
  function addTools(before, { rows, which, paged = false, folds = [] }) {
    const tools = make("form", { className: "list-tools" });
    const input = make("input", { type: "search", placeholder: paged ? "Filter, then Enter" : "Filter", enterKeyHint: "search", ariaLabel: "Filter the list" });
    input.value = paged ? (query.get("q") ?? "") : "";
    if ((rows.length > SHORT || input.value) && !(paged && document.querySelector("form [name=q]"))) tools.append(input);
    const point = which ? addLinks(tools, which) : () => {};
    const nothing = make("p", { className: "empty", role: "status" });
    // What an empty list says of itself is not true of one that a filter has emptied.
    if (input.value && before.matches(".empty")) before.hidden = true;
    const opened = new Set();
    let texts;

    function narrow() {
      const words = paged ? [] : input.value.toLowerCase().split(/\s+/).filter(Boolean);
      if (words.length) texts ??= rows.map(textOf);
      rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
      for (const fold of folds) {
        fold.hidden = !rows.some((row) => !row.hidden && fold.contains(row));
        if (words.length && fold.open === false) opened.add(fold);
        if (opened.has(fold)) fold.open = words.length > 0;
      }
      if (!words.length) opened.clear();
      nothing.textContent = input.value && rows.every((row) => row.hidden) ? "No row matches the filter." : "";
      point(words.join(" "));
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
    // A short table keeps its links under it, out of the way.
    if (tools.contains(input)) before.before(tools, nothing);
    else if (tools.children.length) before.after(tools);
  }

  // Tables

  const tables = [...document.querySelectorAll("table")];
  const isList = (table) => table.tHead && !table.closest("form, [data-plain]") && !table.querySelector("tbody th");
  const ofTable = (table) => ({ rows: [...(table?.tBodies[0]?.rows ?? [])], which: table && { table: tables.indexOf(table) } });
  const paged = new Set();
  for (const mark of document.querySelectorAll("[data-paged]")) {
    const list = mark.previousElementSibling;
    const table = list?.matches("table") ? list : list?.querySelector("table");
    if (list) addTools(list, { ...ofTable(table), paged: true });
    paged.add(table);
  }
  for (const table of tables) if (isList(table) && !paged.has(table)) addTools(table.closest(".scroll") ?? table, ofTable(table));

  // Items

  const items = [...main.querySelectorAll(".checks > li, .todo > li, [data-item]")].filter((item) => item.firstElementChild && !item.closest("form"));
  const cardOf = (item) => item.parentElement.closest(".card") ?? main;
  [...new Set(items.map(cardOf))].forEach((card, list) => {
    const rows = items.filter((item) => cardOf(item) === card);
    // What to do next heads its page, and a box above it is in the way unless the list is long.
    if (rows.length <= FEW_ITEMS * (card.matches(".next") ? 2 : 1)) return;
    const folds = new Set();
    for (const row of rows) for (let fold = row.parentElement; fold !== card; fold = fold.parentElement) folds.add(fold);
    let start = [...card.children].find((child) => child.contains(rows[0]));
    if (start.previousElementSibling?.matches(":is(h2, h3):not(:first-child)")) start = start.previousElementSibling;
    addTools(start, { rows, which: { list }, folds: [...folds] });
  });
  // A page may have a dozen short lists, so they share one pair of links at its foot.
  if (exportable && items.some((item) => !cardOf(item).querySelector(":scope > .list-tools input"))) {
    const foot = make("p", { className: "list-tools" });
    addLinks(foot, { list: "all" }, "Export this page's lists as CSV")("");
    main.append(foot);
    document.addEventListener("htmx:afterSwap", ({ detail }) => detail.requestConfig.verb === "post" && foot.remove());
  }
})();
