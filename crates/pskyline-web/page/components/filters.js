import { button, byId, card, field, h, once, select } from "../dom.js";
import { change, look, view } from "../store.js";

/** @type {[string, string][]} */
const TESTS = [
  ["<=", "at most"],
  [">=", "at least"],
  ["=", "is"],
  ["!=", "is not"],
  ["contains", "contains"],
  ["not contains", "does not contain"],
];

/** @param {Partial<typeof view.limit>} some */
const draft = (some) => look({ limit: { ...view.limit, ...some } });

/** @param {Column[]} columns @param {string | undefined} last the limit that another may widen */
function form(columns, last) {
  const column =
    columns.find(({ term }) => term === view.limit.column) ?? columns.find((own) => own.isOrdered) ?? columns[0];
  const test = view.limit.test || (column.isOrdered || column.holdsNumbers ? "<=" : "=");
  const isBound = ["<=", ">="].includes(test);
  const words = (!isBound && column.words) || [];
  const value = h("input", {
    id: "filter-value",
    "aria-label": "Value",
    placeholder: words.length > 0 ? "pick or type" : "value",
    list: "filter-words",
    required: true,
    autocomplete: "off",
  });
  const onsubmit = async (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const typed = value.value;
    const isAsTyped = /^[\w.]+$/.test(typed) || (/^".*"$/.test(typed) && !words.includes(typed));
    const term = isBound && column.holdsNumbers ? `number(${column.term})` : column.term;
    const added = `${term} ${test} ${isAsTyped ? typed : `"${typed.replace(/["\\]/g, "\\$&")}"`}`;
    const widens = event.submitter?.id === "widen-filter";
    const widened = { old: { limit: last }, new: { limit: `${last} or ${added}` } };
    value.value = "";
    // What was refused comes back, to be corrected.
    if (!(await change(widens ? { setting: widened } : { state: added })))
      /** @type {HTMLInputElement} */ (byId("filter-value")).value ||= typed;
  };
  const options = columns.map(({ term, name }) => /** @type {[string, string]} */ ([term, name]));
  return h(
    "form",
    { class: "pairs", onsubmit },
    select("filter-column", "Column to limit", options, column.term, (term) => draft({ column: term, test: "" })),
    select("filter-test", "Test", TESTS, test, (chosen) => draft({ test: chosen })),
    value,
    h(
      "datalist",
      { id: "filter-words" },
      words.toSorted().map((word) => h("option", { value: word })),
    ),
    h("button", { id: "add-filter" }, "Add limit"),
    last && h("button", { id: "widen-filter", title: "Rows may meet either this or the last limit" }, "Add with “or”"),
  );
}

/** @param {string} id @param {Setting} old @param {string} text @param {...import("../dom.js").Child} content */
function chip(id, old, text, ...content) {
  const remove = once(() => change({ setting: { old } }));
  return h(
    "li",
    { class: "chip" },
    content.length > 0 ? content : h("span", { class: "name" }, text),
    button(id, "×", remove, { class: "icon", "aria-label": `Remove ${text}` }),
  );
}

/** @param {string} text @param {number} at */
function limit(text, at) {
  const old = { limit: text };
  if (view.limit.edited === text) {
    const set = (/** @type {string} */ next) => change({ setting: { old, new: next ? { limit: next } : undefined } });
    const onkeyup = (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && draft({ edited: "" });
    return chip(`filters-${at}`, old, text, field("edited-limit", "The limit", text, set, { onkeyup }));
  }
  const edit = () => {
    draft({ edited: text });
    const input = /** @type {HTMLInputElement} */ (byId("edited-limit"));
    input.focus();
    input.setSelectionRange(text.length, text.length);
  };
  const pen = button(`edit-${at}`, "✎", edit, { class: "icon", "aria-label": `Edit ${text}` });
  return chip(`filters-${at}`, old, text, h("span", { class: "name" }, text), pen);
}

/** @param {Source} source @param {Spec} spec */
export function filters({ columns }, spec) {
  const named = columns.filter((column) => column.name);
  const limits = [...spec.filters, ...spec.limits];
  if (!limits.includes(view.limit.edited)) view.limit.edited = "";
  /** @param {"by" | "per" | "across"} key @param {string} before */
  const chips = (key, before) => spec[key].map((name, at) => chip(`${key}-${at}`, { [key]: name }, before + name));
  const free = named
    .filter(({ name }) => ![...spec.by, ...spec.per, ...spec.across].includes(name))
    .map(({ name }) => /** @type {[string, string]} */ ([name, name]));
  /** @param {string} id @param {"by" | "per" | "across"} key @param {string} label */
  const adder = (id, key, label) =>
    select(id, label, [["", `${label}…`], ...free], "", (name) => change({ setting: { new: { [key]: name } } }));
  const all = [
    limits.map(limit),
    chips("by", "best of each "),
    chips("per", "repeats of each "),
    chips("across", "measured alike by "),
    spec.setAside.map(([setting, text], at) => chip(`aside-${at}`, setting, `set aside: ${text}`)),
  ].flat();
  return card(
    "filters",
    "Limits and groups",
    all.length > 0 && h("ul", { class: "words" }, all),
    named.length > 0 && form(named, limits.at(-1)),
    adder("group", "by", "Find the best of each"),
    adder("per", "per", "Sum up the runs of each"),
    spec.per.length > 0 && adder("across", "across", "Runs were measured alike by"),
  );
}
