// The yard's forms on bad Wi-Fi. What is typed is kept on the tablet as a draft; what is saved goes into an outbox, and
// leaves it only when the server has answered. Each entry carries its form's key, so the server saves it once.
"use strict";

(() => {
  const person = document.body.dataset.person;
  const box = document.querySelector("#outbox");
  if (!person) {
    self.caches?.delete("pages");
    sessionStorage.removeItem("castline.opened");
    return;
  }
  const PATIENCE = 15000;
  const RETRY = 5000;
  const [ENTRY, DRAFT] = ["castline.entry.", `castline.draft.${person}.`];
  const DRAFT_LIFE = 12 * 3600 * 1000;
  const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
  const token = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  const stored = (prefix) =>
    Object.keys(localStorage).filter((key) => key.startsWith(prefix)).sort()
      .map((key) => ({ ...JSON.parse(localStorage.getItem(key)), key }));
  const keep = (entry) => localStorage.setItem(entry.key, JSON.stringify(entry));
  const mine = () => stored(ENTRY).filter((entry) => entry.person === person);
  const yardForm = () => document.querySelector("form[data-offline]");
  const addressOf = (form) => new URL(form.getAttribute("action") ?? "", location.href).href.split("#")[0];
  const draftKey = (form) => DRAFT + addressOf(form);
  const typedIn = (form, submitter) =>
    [...new FormData(form, submitter)].filter(([name, value]) => typeof value === "string" && !/csrf|password/.test(name));

  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  function button(words, press) {
    const made = Object.assign(element("button", "button quiet", words), { type: "button" });
    made.addEventListener("click", press);
    return made;
  }

  // Drafts

  function fill(form, fields) {
    for (const [name] of fields) {
      const rows = form.querySelector(`#field-${CSS.escape(name.split("-")[0])} [data-add-row]`);
      for (let tries = 0; rows && !form.elements[name] && tries < 200; tries++) rows.click();
    }
    for (const input of form.elements) {
      const values = fields.filter(([name]) => name === input.name).map(([, value]) => value);
      if (["checkbox", "radio"].includes(input.type)) input.checked = values.includes(input.value);
      else if (input.multiple && input.options) for (const option of input.options) option.selected = values.includes(option.value);
      else if (values.length && input.type !== "file" && input.type !== "submit") input.value = values[0];
    }
  }

  function restore(form) {
    for (const old of stored("castline.draft.")) if (Date.now() - old.at > DRAFT_LIFE) localStorage.removeItem(old.key);
    const draft = JSON.parse(localStorage.getItem(draftKey(form)));
    if (form.querySelector("[role=alert]")) return remember(form);
    // A page from the tablet's own store comes with a key that may have been used.
    form.elements.submission.value = newKey();
    if (!draft) return;
    // The box to stand by an entry is hidden here, and must not answer for whatever is typed next.
    fill(form, draft.fields.filter(([name]) => name !== "confirmed"));
    const discard = button("Discard it", () => {
      localStorage.removeItem(draftKey(form));
      location.assign(location.href.split("#")[0]);
    });
    form.prepend(element("p", "notice wait draft", element("b", "", "Not yet sent."), " What you typed earlier is filled in. ", discard));
  }

  function remember(form) {
    keep({ key: draftKey(form), at: Date.now(), fields: typedIn(form) });
  }

  // The outbox

  async function send(entry) {
    const headers = { "X-CSRFToken": token(), "X-Outbox": person, "X-Outbox-Age": Math.round((Date.now() - entry.at) / 1000) };
    try {
      const body = new URLSearchParams(entry.fields);
      const answer = await fetch(entry.address, { method: "POST", body, headers, redirect: "manual", signal: AbortSignal.timeout(PATIENCE) });
      if (answer.status === 204) return { saved: answer.headers.get("Location") };
      if (answer.type === "opaqueredirect" || answer.status === 401) return { waits: "Log in again to send it." };
      return answer.status > 501 ? { waits: "" } : { refused: true };
    } catch {
      return { waits: "" };
    }
  }

  let queue = Promise.resolve();
  let sending = null;
  let hint = "";
  let sent = 0;

  // One at a time and in order: a second pull of a strand must not overtake the first.
  function flush() {
    queue = queue.then(async () => {
      for (const entry of mine().filter((one) => !one.refused)) {
        const result = await send(entry);
        hint = result.waits ?? "";
        if ("waits" in result) break;
        if (result.refused) keep({ ...entry, refused: true });
        else localStorage.removeItem(entry.key);
        if (entry.key === sending?.key) sending.result = result;
        else sent += !result.refused;
      }
      draw();
    });
    return queue;
  }

  // Sent as a plain form, it comes back as a page that names the mistake and keeps what was typed.
  function open(entry) {
    keep({ key: DRAFT + entry.address, at: Date.now(), fields: entry.fields });
    const form = Object.assign(document.createElement("form"), { method: "post", action: entry.address, hidden: true });
    const age = Math.round((Date.now() - entry.at) / 1000);
    for (const [name, value] of [...entry.fields, ["csrfmiddlewaretoken", token()], ["outbox_age", age]]) {
      form.append(Object.assign(document.createElement("input"), { name, value }));
    }
    document.body.append(form);
    sessionStorage.setItem("castline.opened", entry.key);
    HTMLFormElement.prototype.submit.call(form);
  }

  function summary(form) {
    const shown = [...form.elements].filter((one) => one.value && one.type === "text" && one.labels?.length);
    return shown.slice(0, 4).map((one) => `${one.labels[0].textContent} ${one.value}`).join(", ");
  }

  // What is typed while an entry is on its way would be taken for more of that entry, so the form takes nothing.
  function lock(form) {
    form.inert = true;
    form.after(Object.assign(element("p", "notice wait saving", element("b", "", "Saving…"), " Wait before you type the next."), { role: "status" }));
  }

  function unlock() {
    sending = null;
    document.querySelector("form[inert]")?.removeAttribute("inert");
    document.querySelector(".saving")?.remove();
  }

  async function save(form, submitter) {
    const entry = {
      key: `${ENTRY}${Date.now()}.${newKey()}`, person, at: Date.now(), address: addressOf(form), fields: typedIn(form, submitter),
      name: document.body.dataset.name, title: `${document.title.replace(/ · Castline$/, "")}: ${summary(form)}`,
    };
    keep(entry);
    localStorage.removeItem(draftKey(form));
    sending = { key: entry.key };
    lock(form);
    await flush();
    const { result } = sending;
    if (result?.saved) return go(result.saved);
    if (result?.refused) return open(entry);
    unlock();
    if (form.elements.confirmed) form.elements.confirmed.checked = false;
    const next = form.dispatchEvent(new CustomEvent("castline:queued", { bubbles: true, cancelable: true }));
    if (next) form.reset();
    form.elements.submission.value = newKey();
    form.removeAttribute("aria-busy");
    form.querySelector(".draft")?.remove();
    draw();
    if (next) box.scrollIntoView();
  }

  function go(address) {
    const [here, there] = [location.href, new URL(address, location.href).href];
    location.assign(there);
    if (there.includes("#") && here.split("#")[0] === there.split("#")[0]) location.reload();
  }

  function line(entry) {
    const time = new Date(entry.at).toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });
    const theirs = entry.person !== person && ` It waits for ${entry.name} to log in.`;
    const row = element("li", "", `${time} · ${entry.title}${theirs || ""}`);
    if (entry.refused && !theirs) {
      const discard = () => confirm("Throw this entry away? It was not saved.") && (localStorage.removeItem(entry.key), draw());
      row.append(element("p", "buttons", button("Put it right", () => open(entry)), button("Throw it away", discard)));
    }
    return row;
  }

  function draw() {
    const entries = stored(ENTRY).filter((entry) => entry.key !== sending?.key);
    const part = (tone, heading, words, listed) =>
      listed.length ? [element("div", `notice ${tone}`, element("b", "", `${heading} (${listed.length}).`), ` ${words}`, element("ul", "", ...listed.map(line)))] : [];
    const reload = Object.assign(element("a", "", "See the results"), { href: location.href.split("#")[0] });
    box.replaceChildren(
      ...part("bad", "Not saved", "The server found something wrong.", entries.filter((entry) => entry.refused)),
      ...part("wait", "Not yet sent", hint || "Kept on this tablet, and not yet checked. It is sent when the network is back.", entries.filter((entry) => !entry.refused)),
      ...(sent ? [element("p", "notice good", element("b", "", `Sent and saved (${sent}). `), reload)] : []),
    );
  }

  // Signing

  function stopSigning(form) {
    const words = !navigator.onLine ? "Signing needs the network. Nothing was signed."
      : stored(ENTRY).length ? "This tablet holds entries that are not saved yet. Sign once they are." : "";
    form.querySelector(".unsigned")?.remove();
    if (words) form.prepend(Object.assign(element("p", "notice bad unsigned", words), { role: "alert" }));
    return Boolean(words);
  }

  document.addEventListener("input", (event) => !sending && event.target.form?.matches("[data-offline]") && remember(event.target.form));
  document.addEventListener("submit", (event) => {
    const form = event.target;
    const hasFile = [...form.elements].some((one) => one.files?.length);
    if (form.matches("[data-signs]") && stopSigning(form)) {
      event.preventDefault();
      form.removeAttribute("aria-busy");
    } else if (form.matches("[data-offline]") && hasFile) {
      sessionStorage.setItem("castline.opened", draftKey(form));
    } else if (form.matches("[data-offline]") && !event.defaultPrevented) {
      event.preventDefault();
      if (!sending) save(form, event.submitter);
    }
  });

  // The server has answered what was sent as a plain form: it is saved, or it stands in this page with its mistake named.
  const opened = sessionStorage.getItem("castline.opened");
  sessionStorage.removeItem("castline.opened");
  const redirected = performance.getEntriesByType("navigation")[0]?.redirectCount;
  if (opened && (redirected || document.querySelector("form[data-offline] [role=alert]"))) {
    localStorage.removeItem(DRAFT + JSON.parse(localStorage.getItem(opened))?.address);
    localStorage.removeItem(opened);
  }

  if (yardForm()) {
    const page = document.documentElement.cloneNode(true);
    for (const passing of page.querySelectorAll("[data-saved], .amount > button")) passing.remove();
    const asLoaded = `<!doctype html>${page.outerHTML}`;
    restore(yardForm());
    // Browsers allow this over HTTPS and on the server's own computer.
    navigator.serviceWorker?.register("/worker.js").then(async () => {
      await navigator.serviceWorker.ready;
      const files = [...document.querySelectorAll("script[src], link[href]")].map((one) => one.src || one.href);
      await (await caches.open("files")).addAll([...new Set([...files, "/static/castline/offline.html"])]);
      if (!yardForm().querySelector("[role=alert]")) {
        const headers = { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": "default-src 'self'; img-src 'self' data:" };
        await (await caches.open("pages")).put(location.pathname, new Response(asLoaded, { headers }));
      }
      document.body.dataset.kept = "";
    }).catch(() => {});
  }
  addEventListener("online", flush);
  addEventListener("storage", draw);
  addEventListener("pageshow", (event) => event.persisted && unlock());
  setInterval(() => !sending && mine().some((entry) => !entry.refused) && flush(), RETRY);
  draw();
  flush();
})();
