import { h } from "../dom.js";
import { consult, store } from "../store.js";
import { cell, nameOf, picture } from "./cell.js";
import { openDialog } from "./dialog.js";
import { leeway } from "./leeway.js";
import { markButtons } from "./marks.js";
import { sideBySide } from "./pair.js";

/** @param {Why["cells"]} cells */
export function allCells(cells, id = "cells") {
  const entry = (/** @type {Why["cells"][number]} */ [name, value]) =>
    h("div", {}, h("dt", { class: "quiet small" }, name || "(no name)"), h("dd", {}, cell(value) || "missing"));
  return h("dl", { id, class: "cells" }, cells.map(entry));
}

/** @param {Why["rivals"]} rivals */
function against(rivals) {
  const heads = ["Against", "It gains in", "It gives up"].map((name) => h("th", { scope: "col" }, name));
  const line = (/** @type {Why["rivals"][number]} */ { name, gains, losses }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      [gains, losses].map((text) => h("td", {}, text || "nothing that seems to matter")),
    );
  return h(
    "table",
    { id: "rivals", class: "rivals small" },
    h("thead", {}, h("tr", {}, heads)),
    h("tbody", {}, rivals.map(line)),
  );
}

/** Shows all of `row`, and why it is in or out. @param {number} row */
export function explain(row) {
  consult("why", { row: String(row) }, (/** @type {Why} */ why) => {
    const { spec } = /** @type {State} */ (store.state);
    openDialog(
      nameOf(why.row),
      picture(why.row),
      h("p", { class: "lines" }, why.words),
      store.error && h("p", { class: "note", role: "alert" }, store.error),
      why.pair ? sideBySide(why.pair.rows, [...why.pair.lines, ...why.pair.others]) : allCells(why.cells),
      h(
        "div",
        { class: "row" },
        markButtons("why", spec, row, () => explain(row)),
      ),
      why.rivals.length > 0 && against(why.rivals),
      why.leeway && leeway(why.leeway),
    );
  });
}
