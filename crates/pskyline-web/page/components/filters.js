import { button, card, h, select } from "../dom.js";
import { change } from "../store.js";

/** @type {[string, string][]} */
const TESTS = [
  ["<=", "at most"],
  [">=", "at least"],
  ["=", "is"],
  ["!=", "is not"],
  ["contains", "contains"],
];

/** @param {Source} source @param {Choice} choice */
export function filters({ columns }, choice) {
  const named = columns.filter((column) => column.name);
  const first = named.find((column) => column.isOrdered) ?? named[0];
  const column = select(
    "filter-column",
    "Column to limit",
    named.map(({ term, name }) => [term, name]),
    first?.term,
    () => {},
  );
  const test = select("filter-test", "Test", TESTS, "<=", () => {});
  const value = h("input", {
    id: "filter-value",
    "aria-label": "Value",
    placeholder: "value",
    required: true,
    autocomplete: "off",
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const text = /^[\w.]+$/.test(value.value) || value.value.includes('"') ? value.value : `"${value.value}"`;
    change((next) => next.filters.push(`${column.value} ${test.value} ${text}`));
  };
  /** @param {"filters" | "by"} key @param {string} before */
  const chips = (key, before) =>
    choice[key].map((text, at) => {
      const remove = () => change((next) => next[key].splice(at, 1));
      return h(
        "li",
        { class: "chip" },
        h("span", { class: "name" }, before + text),
        button(`${key}-${at}`, "×", remove, { class: "icon", "aria-label": `Remove ${before}${text}` }),
      );
    });
  const groups = named
    .filter(({ name }) => !choice.by.includes(name))
    .map(({ name }) => /** @type {[string, string]} */ ([name, name]));
  return card(
    "filters",
    "Limits and groups",
    choice.filters.length + choice.by.length > 0 &&
      h("ul", { class: "words" }, chips("filters", ""), chips("by", "best of each ")),
    h("form", { class: "pairs", onsubmit }, column, test, value, h("button", { id: "add-filter" }, "Add limit")),
    select("group", "Find the best of each", [["", "Find the best of each…"], ...groups], "", (name) =>
      change((next) => next.by.push(name)),
    ),
  );
}
