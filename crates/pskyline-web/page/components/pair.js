import { h } from "../dom.js";

/**
 * Two rows, attribute by attribute, with the better value marked.
 * @param {Pair} pair
 * @param {Node[]} [actions] one below each row
 */
export function sideBySide({ names, lines }, actions) {
  const line = (/** @type {Pair["lines"][number]} */ { name, values, better }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      values.map((value, side) => h("td", { class: side === better ? "better" : null }, value || "missing", side === better && h("small", {}, " better"))),
    );
  return h(
    "table",
    { class: "pair" },
    h("thead", {}, h("tr", {}, h("td", {}), names.map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", {}, lines.map(line)),
    actions && h("tfoot", {}, h("tr", {}, h("td", {}), actions.map((action) => h("td", {}, action)))),
  );
}
