import { button, h } from "../dom.js";
import { cell, nameOf, picture } from "./cell.js";
import { isOffering, offers, toggleOffers } from "./offers.js";

/** A narrow column then breaks `screen_size` between its words. @param {string} name */
const breakable = (name) => name.split(/(?<=_)/).flatMap((part) => [part, h("wbr", {})]);

/**
 * Rows side by side, with the best values marked.
 * @param {Named[]} rows
 * @param {Line[]} lines
 * @param {Node[]} [actions] one below each row. With them, each cell offers what can be said of it.
 */
export function sideBySide(rows, lines, actions) {
  const content = (/** @type {Line} */ { values, column }, /** @type {number} */ place, /** @type {number} */ at) => {
    const [value, { row }] = [values[place], rows[place]];
    if (!actions || column == null || typeof value !== "string") return cell(value) || "missing";
    return button(`cell-${at}-${place}`, value || "missing", () => toggleOffers(row, column), {
      class: "cell",
      title: "Set a limit, or say how this counts",
      "aria-expanded": isOffering(row, column),
    });
  };
  const line = (/** @type {Line} */ own, /** @type {number} */ at) => [
    h(
      "tr",
      {},
      h("th", { scope: "row" }, breakable(own.name || "(no name)")),
      rows.map((_, place) => {
        const isBest = own.best.includes(place);
        const word = rows.length > 2 ? " best" : " better";
        return h("td", { class: isBest ? "better" : null }, content(own, place, at), isBest && h("small", {}, word));
      }),
    ),
    actions &&
      rows.some(({ row }) => isOffering(row, own.column)) &&
      h("tr", {}, h("td", { colspan: rows.length + 1 }, offers())),
  ];
  return h(
    "table",
    { class: rows.length > 2 ? "pair many" : "pair" },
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
    h("tbody", {}, lines.flatMap(line)),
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
