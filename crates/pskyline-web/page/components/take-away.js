import { button, counted, h, select } from "../dom.js";
import { address, view } from "../store.js";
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

/** @param {Result} result */
export function takeAway(result) {
  if (!result.exports) return;
  const { command, python, sql, areOfExpression } = result.exports;
  const dialects = Object.keys(sql).map((name) => /** @type {[string, string]} */ ([name, name]));
  const dialect = select("dialect", "Database", dialects, view.dialect, (name) => {
    view.dialect = name;
    takeAway(result);
  });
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
    areOfExpression &&
      h(
        "p",
        { class: "note" },
        "Some answers are about rows of an earlier table, which no command can name. ",
        "So all three below give just the best rows under the expression.",
      ),
    snippet("command", "Command line", command),
    snippet("python", "Python", python),
    snippet("sql", "SQL", sql[view.dialect], dialect),
    result.covers &&
      h(
        "p",
        { class: "quiet small" },
        "The SQL gives the best rows under the expression. ",
        "Your list may differ, since it covers what is uncertain.",
      ),
  );
}
