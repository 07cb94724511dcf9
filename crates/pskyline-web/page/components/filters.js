import { button, card, h, select } from "../dom.js";
import { change } from "../store.js";

/** @type {[string, string][]} */
const TESTS = [
  ["<=", "at most"],
  [">=", "at least"],
  ["=", "is"],
  ["!=", "is not"],
  ["contains", "contains"],
  ["not contains", "does not contain"],
];

/**
 * Whether `term` is a column that says what was measured.
 * @param {Source} source @param {Choice} choice @param {string} term
 */
export const isAboutRepeats = ({ columns }, { per, across }, term) =>
  columns.some((column) => column.term === term && [...per, ...across].includes(column.name));

/** @param {Source} source @param {Choice} choice */
export function filters(source, choice) {
  const { columns } = source;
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
  const condition = () => {
    const text = /^[\w.]+$/.test(value.value) || value.value.includes('"') ? value.value : `"${value.value}"`;
    return `${column.value} ${test.value} ${text}`;
  };
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const added = condition();
    const widens = event.submitter?.id === "widen-filter";
    change((next) => next.filters.push(widens ? `${next.filters.pop()} or ${added}` : added));
  };
  const submitters = [
    h("button", { id: "add-filter" }, "Add limit"),
    choice.filters.length > 0 &&
      h("button", { id: "widen-filter", title: "Rows may meet either this or the last limit" }, "Add with “or”"),
  ];
  /** @param {"filters" | "by" | "per" | "across"} key @param {string} before */
  const chips = (key, before) =>
    choice[key].map((text, at) => {
      const remove = () =>
        change((next) => {
          next[key].splice(at, 1);
          if (next.per.length === 0) next.across = [];
        });
      return h(
        "li",
        { class: "chip" },
        h("span", { class: "name" }, before + text),
        button(`${key}-${at}`, "×", remove, { class: "icon", "aria-label": `Remove ${before}${text}` }),
      );
    });
  const free = named
    .filter(({ name }) => ![...choice.by, ...choice.per, ...choice.across].includes(name))
    .map(({ name }) => /** @type {[string, string]} */ ([name, name]));
  /** @param {string} id @param {"by" | "per" | "across"} key @param {string} label */
  const adder = (id, key, label) =>
    select(id, label, [["", `${label}…`], ...free], "", (name) =>
      change((next) => {
        next[key].push(name);
        const wishes = next.wishes.filter(({ term }) => !isAboutRepeats(source, next, term));
        if (wishes.length < next.wishes.length) Object.assign(next, { wishes, hand: null });
      }),
    );
  const all = [
    chips("filters", ""),
    chips("by", "best of each "),
    chips("per", "repeats of each "),
    chips("across", "measured alike by "),
  ].flat();
  return card(
    "filters",
    "Limits and groups",
    all.length > 0 && h("ul", { class: "words" }, all),
    h("form", { class: "pairs", onsubmit }, column, test, value, submitters),
    adder("group", "by", "Find the best of each"),
    adder("per", "per", "Sum up the runs of each"),
    choice.per.length > 0 && adder("across", "across", "Runs were measured alike by"),
  );
}
