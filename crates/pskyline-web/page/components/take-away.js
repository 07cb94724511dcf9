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

/** The same for the list that suits several people. */
export const takeAwayJoint = () => consult("exports", {}, showJoint);

/**
 * @param {"shell" | "dialect"} id
 * @param {string} label
 * @param {Record<string, string>} texts
 * @param {() => void} redraw
 */
function picker(id, label, texts, redraw) {
  const options = Object.keys(texts).map((name) => /** @type {[string, string]} */ ([name, name]));
  return select(id, label, options, view[id], (name) => {
    view[id] = name;
    redraw();
  });
}

/** @param {string} file @param {number} rows */
function download(file, rows) {
  const attributes = { id: "download", class: "button primary", href: address(file), download: file };
  return h("p", {}, h("a", attributes, `Download ${counted(rows, "row")} as CSV`));
}

/** @param {Calls} calls @param {() => void} redraw */
const calls = ({ command, python }, redraw) => [
  snippet("command", "Command line", command[view.shell], picker("shell", "Shell", command, redraw)),
  view.shell === "PowerShell" &&
    command.PowerShell.includes('"') &&
    h("p", { class: "note" }, "This needs PowerShell 7.3 or later. Earlier ones drop the double quotes."),
  snippet("python", "Python", python),
];

/** @param {Exports} exports */
function show(exports) {
  const result = /** @type {Result} */ (store.state?.result);
  const redraw = () => show(exports);
  openDialog(
    "Take it away",
    download("list.csv", result.listSize),
    ...calls(exports, redraw),
    snippet("sql", "SQL", exports.sql[view.dialect], picker("dialect", "Database", exports.sql, redraw)),
    result.covers &&
      h(
        "p",
        { class: "quiet small" },
        "The SQL gives the best rows under the expression. ",
        "Your list may differ, since it covers what is uncertain.",
      ),
  );
}

/** @param {Exports} exports */
function showJoint(exports) {
  const unsaved = "A command can give this list again if your answers are saved too. Start the page with --save FILE.";
  openDialog(
    "Take the joint list away",
    download("joint.csv", store.state?.result?.together?.rows.length ?? 0),
    ...(exports.joint ? calls(exports.joint, () => showJoint(exports)) : [h("p", { class: "quiet" }, unsaved)]),
  );
}
