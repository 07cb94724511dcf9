import { button, field, h, select } from "../dom.js";
import { change, store } from "../store.js";

/** @type {[string, string][]} */
const DECIMAL_MARKS = [
  ["", "automatic"],
  [".", "point"],
  [",", "comma"],
];

/** @param {Remedy} remedy @returns {Change[]} */
function changesFor({ flags = {}, filter, term }) {
  const { source, spec } = /** @type {State} */ (store.state);
  const { na = [], decimal = [] } = flags;
  const reading = {
    ...spec.reading,
    ...flags,
    na: [...spec.reading.na, ...na],
    decimal: [...spec.reading.decimal, ...decimal],
  };
  /** @type {Change[]} */
  const changes = [{ reading }, ...(filter ? [{ setting: { new: { limit: filter } } }] : [])];
  if (!term) return changes;
  const wishes = spec.wishes.length > 0 ? spec.wishes : (source?.proposal.wishes ?? []);
  // The number in a column takes the place of the column.
  const old = wishes.find((wish) => [wish.term, `number(${wish.term})`].includes(term));
  const wish = {
    way: /** @type {const} */ ("open"),
    values: [],
    within: "",
    ...(old?.way === "order" ? {} : old),
    term,
  };
  return [...changes, { attributes: wishes }, { attribute: { old, new: wish } }];
}

/**
 * A button for each way to make a refused column readable.
 * @param {string} id
 * @param {Column} column
 * @param {() => void} [after]
 */
export function remedies(id, column, after) {
  const mend = (/** @type {Remedy} */ remedy) => change(...changesFor(remedy)).then(after);
  const isNews = (/** @type {Remedy} */ { term, filter }) =>
    filter != null || !store.state?.spec.wishes.some((wish) => wish.term === term);
  return column.remedies
    .filter(isNews)
    .map((remedy, at) => button(`${id}-${at}`, remedy.label, () => mend(remedy), { class: "remedy" }));
}

/** @param {Flags} flags @param {() => void} [after] */
function settings(flags, after) {
  const set = (/** @type {Partial<Flags>} */ some) => change({ reading: { ...flags, ...some } }).then(after);
  /**
   * @param {"sheet" | "records" | "delimiter" | "encoding" | "dateFormat" | "headerRow" | "lastRow"} key
   * @param {string} label
   */
  const text = (key, label) => {
    const isNumber = key.endsWith("Row");
    const edit = (/** @type {string} */ value) =>
      set({ [key]: value === "" ? null : isNumber ? Number(value) : value });
    const kind = isNumber ? { type: "number", min: 1 } : { maxlength: key === "delimiter" ? 1 : null };
    return h(
      "label",
      {},
      label,
      field(`flag-${key}`, label, String(flags[key] ?? ""), edit, { placeholder: "automatic", ...kind }),
    );
  };
  /** @param {"noHeader" | "transpose" | "keepTotal"} key @param {string} label */
  const box = (key, label) =>
    h(
      "label",
      { class: "row" },
      h("input", {
        id: `flag-${key}`,
        type: "checkbox",
        checked: flags[key],
        onchange: () => set({ [key]: !flags[key] }),
      }),
      label,
    );
  const mark = flags.decimal.find(([name]) => name == null)?.[1] ?? "";
  const ofColumns = flags.decimal.filter(([name]) => name != null);
  const setMark = (/** @type {string} */ own) => set({ decimal: own ? [[null, own], ...ofColumns] : ofColumns });
  const given = [
    ...flags.na.map((word) => `“${word}” is missing.`),
    ...ofColumns.map(([name, own]) => `“${own}” is decimal in ${name}.`),
  ];
  return h(
    "div",
    { class: "settings" },
    [text("headerRow", "Line of the header"), text("lastRow", "Last row"), text("sheet", "Sheet")],
    [text("delimiter", "Delimiter"), text("encoding", "Encoding"), text("dateFormat", "Date format")],
    text("records", "Rows of JSON are under"),
    h("label", {}, "Decimal mark", select("flag-decimal", "Decimal mark", DECIMAL_MARKS, mark, setMark)),
    [box("noHeader", "There is no header"), box("keepTotal", "Rows of totals are data")],
    box("transpose", "The alternatives are columns"),
    given.length > 0 && h("p", { class: "small" }, given.join(" ")),
    Object.values(flags).flat().some(Boolean) &&
      button("flag-none", "Clear all of these", () => change({ reading: {} }).then(after)),
  );
}

/** @param {Source} source @param {Spec} spec @param {() => void} [after] called after each change */
export function reading(source, spec, after) {
  const place = after ? "again" : "read";
  const line = (/** @type {Column} */ column, /** @type {number} */ at) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, column.name || "(no name)"),
      h("td", {}, column.type),
      h("td", { class: "number" }, column.missing || ""),
      h(
        "td",
        { class: "wrap" },
        column.values,
        column.note && h("p", { class: "note" }, column.note),
        remedies(`${place}-${at}`, column, after),
      ),
    );
  const heads = ["Column", "Read as", "Missing", "Values"].map((name) =>
    h("th", { scope: "col", class: name === "Missing" ? "number" : null }, name),
  );
  const table = h(
    "table",
    { class: "reading" },
    h("thead", {}, h("tr", {}, heads)),
    h("tbody", {}, source.columns.map(line)),
  );
  return h(
    "div",
    { class: "stack" },
    source.error && h("p", { class: "note", role: "alert" }, source.error),
    source.notes.map((note) => h("p", { class: "note sentence" }, note)),
    !source.error &&
      h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "The columns as they were read" }, table),
    h(
      "details",
      { open: source.error != null || after != null },
      h("summary", {}, source.notes.length > 0 ? "If that is wrong, read it differently" : "Read it differently"),
      settings(spec.reading, after),
    ),
  );
}
