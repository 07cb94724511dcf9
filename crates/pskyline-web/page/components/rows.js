import { button, count, field, h, select } from "../dom.js";
import { consult, look, store, view } from "../store.js";
import { cell } from "./cell.js";
import { markButtons } from "./marks.js";
import { explain } from "./why.js";

const PAGE = 25;
/** @type {Record<Standing, string>} */
const STANDINGS = { list: "on your list", front: "rest of the front", beaten: "beaten" };
/** @type {[string, string][]} */
const SHOWN = [
  ["list", "Your list"],
  ["front", "The front"],
  ["all", "All rows"],
];

let asked = "";
/** @type {RowPage | null} */
let page = null;
/** What `page` is about. Its row numbers mean nothing in another table. */
let subject = "";

/** The browser gets one page of rows at a time. @param {Source} source @param {Spec} spec */
function refresh(source, spec) {
  const now = JSON.stringify([store.epoch, source.name, source.rowCount, spec.reading]);
  if (now !== subject) [subject, page] = [now, null];
  const { show, sort, descending, offset, search } = view.rows;
  const query = {
    show,
    descending: String(descending),
    offset: String(offset),
    count: String(PAGE),
    search,
    ...(sort >= 0 && { sort: String(sort) }),
  };
  const key = JSON.stringify([query, store.state?.status.version]);
  if (key === asked) return;
  asked = key;
  consult("rows", query, (/** @type {RowPage} */ fresh) => {
    if (key !== asked) return;
    page = fresh;
    look({ rows: { ...view.rows, offset: fresh.rows.length === 0 ? 0 : offset } });
  });
}

/** @param {Source} source @param {Spec} spec @param {Result} result */
export function rows(source, spec, { nameColumn }) {
  refresh(source, spec);
  const { columns } = source;
  const turn = (/** @type {Partial<typeof view.rows>} */ some) => look({ rows: { ...view.rows, offset: 0, ...some } });
  const { show, sort, descending, offset, search } = view.rows;
  // What names a row comes first, then what counts.
  const rank = (/** @type {number} */ at) =>
    at === nameColumn
      ? 0
      : spec.wishes.some((wish) => [columns[at].term, `number(${columns[at].term})`].includes(wish.term))
        ? 1
        : 2;
  const order = [...columns.keys()].sort((a, b) => rank(a) - rank(b));
  const head = (/** @type {number} */ at) =>
    h(
      "th",
      {
        scope: "col",
        class: columns[at].isOrdered ? "number" : null,
        "aria-sort": at === sort ? (descending ? "descending" : "ascending") : null,
      },
      button(
        `sort-${at}`,
        (columns[at].name || "(no name)") + (at === sort ? (descending ? " ↓" : " ↑") : ""),
        () => turn({ sort: at, descending: at === sort && !descending }),
        { class: "plain" },
      ),
    );
  const line = (/** @type {RowPage["rows"][number]} */ { row, standing, cells, bars }) =>
    h(
      "tr",
      {},
      h("td", {}, markButtons("table", spec, row)),
      h(
        "th",
        { scope: "row" },
        button(`why-${row}`, [h("span", { class: `dot ${standing}` }), String(row + 1)], () => explain(row), {
          class: "plain",
          "aria-label": `Row ${row + 1}, ${STANDINGS[standing]}: why?`,
        }),
      ),
      order.map((at) =>
        h(
          "td",
          { class: bars[at] == null ? null : "number bar", "--share": bars[at] ?? 0, onclick: () => explain(row) },
          cell(cells[at]),
        ),
      ),
    );
  const total = page?.total ?? 0;
  const table = h(
    "table",
    { class: "rows" },
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Mark"), h("th", { scope: "col" }, "Row"), order.map(head))),
    h("tbody", {}, page?.rows.map(line)),
  );
  return h(
    "div",
    { class: "stack" },
    h(
      "div",
      { class: "row spread" },
      h("p", { class: "quiet" }, "Like rows that are near your ideal."),
      h(
        "div",
        { class: "row" },
        select("show", "Rows to show", SHOWN, show, (value) => turn({ show: value })),
        field("search", "Search", search, (text) => turn({ search: text }), { type: "search", placeholder: "Search" }),
      ),
    ),
    h(
      "div",
      { id: "row-table", class: "scroll framed" },
      table,
      page?.total === 0 && h("p", { class: "empty" }, "No row matches."),
    ),
    h(
      "div",
      { class: "row spread" },
      h(
        "p",
        { class: "quiet small" },
        total > 0 && `${count(offset + 1)} to ${count(Math.min(offset + PAGE, total))} of ${count(total)}`,
      ),
      h(
        "div",
        { class: "row" },
        button("previous", "Previous", () => turn({ offset: Math.max(0, offset - PAGE) }), { disabled: offset === 0 }),
        button("next", "Next", () => turn({ offset: offset + PAGE }), { disabled: offset + PAGE >= total }),
      ),
    ),
  );
}
