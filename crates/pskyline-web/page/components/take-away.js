import { button, counted, h, select } from "../dom.js";
import { address, consult, store, view } from "../store.js";
import { openDialog } from "./dialog.js";

/** @param {string} id @param {string} title @param {string} code @param {Node} [control] */
function snippet(id, title, code, control) {
  const text = h("pre", { id: `code-${id}`, class: "code scroll", tabindex: 0 }, code);
  const copy = button(`copy-${id}`, "Copy", () =>
    navigator.clipboard.writeText(code).then(
      () => (copy.textContent = "Copied"),
      () => getSelection()?.selectAllChildren(text),
    ),
  );
  return h(
    "div",
    { class: "stack" },
    h("div", { class: "row spread" }, h("h3", {}, title), h("div", { class: "row" }, control, copy)),
    text,
  );
}

/** Asks for them once all that was clicked has been done, so that they are about what is on the screen. */
export const takeAway = () => consult("exports", {}, show);

/** @param {Exports} exports */
function show(exports) {
  const result = /** @type {Result} */ (store.state?.result);
  /** @param {"shell" | "dialect"} id @param {string} label @param {Record<string, string>} texts */
  const picker = (id, label, texts) => {
    const options = Object.keys(texts).map((name) => /** @type {[string, string]} */ ([name, name]));
    return select(id, label, options, view[id], (name) => {
      view[id] = name;
      show(exports);
    });
  };
  openDialog(
    "Take it away",
    h(
      "p",
      {},
      h(
        "a",
        { id: "download", class: "button primary", href: address("list.csv"), download: "list.csv" },
        `Download ${counted(result.listSize, "row")} as CSV`,
      ),
    ),
    snippet("command", "Command line", exports.command[view.shell], picker("shell", "Shell", exports.command)),
    view.shell === "PowerShell" &&
      exports.command.PowerShell.includes('"') &&
      h("p", { class: "note" }, "This needs PowerShell 7.3 or later. Earlier ones drop the double quotes."),
    snippet("python", "Python", exports.python),
    snippet("sql", "SQL", exports.sql[view.dialect], picker("dialect", "Database", exports.sql)),
    result.covers &&
      h(
        "p",
        { class: "quiet small" },
        "The SQL gives the best rows under the expression. ",
        "Your list may differ, since it covers what is uncertain.",
      ),
  );
}
