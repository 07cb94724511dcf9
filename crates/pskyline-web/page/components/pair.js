import { h } from "../dom.js";
import { cell, nameOf, picture } from "./cell.js";

/**
 * Two rows side by side, with the better value marked.
 * @param {Pair} pair
 * @param {Line[]} lines
 * @param {Node[]} [actions] one below each row
 */
export function sideBySide({ rows }, lines, actions) {
  const line = (/** @type {Line} */ { name, values, better }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name || "(no name)"),
      values.map((value, side) =>
        h(
          "td",
          { class: side === better ? "better" : null },
          cell(value) || "missing",
          side === better && h("small", {}, " better"),
        ),
      ),
    );
  return h(
    "table",
    { class: "pair" },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        h("td", {}),
        rows.map((row) => h("th", { scope: "col" }, picture(row), nameOf(row))),
      ),
    ),
    h("tbody", {}, lines.map(line)),
    actions &&
      h(
        "tfoot",
        {},
        h(
          "tr",
          {},
          h("td", {}),
          actions.map((action) => h("td", {}, action)),
        ),
      ),
  );
}
