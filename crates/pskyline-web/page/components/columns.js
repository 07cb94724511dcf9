import { button, card, count, field, h, select } from "../dom.js";
import { change, store } from "../store.js";
import { remedies } from "./reading.js";
import { wordOrder } from "./word-order.js";

/** @type {Record<string, string>} */
const WAYS = {
  "": "Ignore",
  high: "Higher",
  low: "Lower",
  around: "Near…",
  between: "Between…",
  order: "In order…",
  open: "Find out",
};

/** How runs can be summed up. A column that stands alone gets the mean. @type {Record<string, string>} */
const SUMMARIES = { "": "Mean", median: "Median", min: "Least", max: "Greatest" };

/** @param {string} summary @param {string} term */
const summed = (summary, term) => (summary ? `${summary}(${term})` : term);

/** The one that `wish` takes of a column, if any. @param {Wish | undefined} wish @param {string} term */
const summaryIn = (wish, term) => Object.keys(SUMMARIES).find((summary) => wish?.term === summed(summary, term));

/**
 * @param {string} id
 * @param {Column} column
 * @param {Wish} wish
 * @param {(next: Wish) => void} set
 */
function summaryChoice(id, { name, term }, wish, set) {
  // With no way around them, min and max would mean lower and higher.
  const options = Object.entries(SUMMARIES).slice(0, wish.way === "open" ? 2 : undefined);
  const choose = (/** @type {string} */ summary) => set({ ...wish, term: summed(summary, term) });
  return h(
    "div",
    { class: "row spread tight" },
    h("small", { class: "quiet" }, "Of the runs, take the"),
    select(`${id}-summary`, `How to sum up ${name}`, options, summaryIn(wish, term) ?? "", choose),
  );
}

/**
 * @param {string} id
 * @param {string} term
 * @param {Column | undefined} column
 * @param {Wish | undefined} wish
 * @param {Change[]} before what makes the proposal the person's own, if it is still that
 * @param {string} [remark]
 */
function line(id, term, column, wish, before, remark) {
  const name = column ? column.name : term;
  const set = (/** @type {Wish | undefined} */ next) => change(...before, { attribute: { old: wish, new: next } });
  const isUnread = store.state?.fault != null;
  // In a column of text, higher and lower are said of the first number in each cell.
  const isText = column != null && !column.isOrdered;
  const choose = (/** @type {any} */ way) => {
    const values = way === "order" ? (column?.words ?? []) : way === "around" ? [column?.middle ?? "0"] : [];
    const isMeasured = ["high", "low", "around"].includes(way);
    const { within = "", error = "" } = (isMeasured && wish) || {};
    const summary = summaryIn(wish, term) ?? "";
    const plain = isMeasured || (way === "open" && summary === "median") ? summed(summary, term) : term;
    const chosen = !isText || way === "order" ? plain : isMeasured ? `number(${term})` : (wish?.term ?? term);
    return set(way ? { term: chosen, way, values, within, error } : undefined);
  };
  const varying = store.state?.result?.varying.map((at) => store.state?.source?.columns[at]) ?? [];
  const isSummed = varying.includes(column) && !isText && summaryIn(wish, term) != null;
  const hasNumbers = !isText || column.holdsNumbers || (wish != null && wish.term !== term);
  const offered = [
    "",
    ...(hasNumbers ? ["high", "low"] : []),
    ...(!isText || column.isWords ? ["open"] : []),
    ...((column && !isText ? column.middle : hasNumbers) ? ["around"] : []),
    ...(column?.canBeOrdered ? ["order"] : []),
  ];
  const ways = [...new Set([...offered, wish?.way ?? ""])].map(
    (way) => /** @type {[string, string]} */ ([way, WAYS[way]]),
  );
  const target = (/** @type {string} */ value, /** @type {number} */ at) =>
    field(
      `${id}-value-${at}`,
      `Ideal ${name}`,
      value,
      (text) => wish && set({ ...wish, values: wish.values.with(at, text) }),
      {
        inputmode: "decimal",
      },
    );
  return h(
    "li",
    { class: wish ? "counts" : null },
    h(
      "div",
      { class: "row spread tight" },
      h("span", { class: "name" }, name, h("small", { class: "quiet" }, column?.values)),
      ways.length > 1 && select(id, `Which ${name} is better`, ways, wish?.way ?? "", choose),
    ),
    isSummed && column && wish && summaryChoice(id, column, wish, set),
    !remark &&
      isText &&
      wish &&
      wish.term !== term &&
      h("p", { class: "quiet small" }, "By the first number in each cell."),
    remark && h("p", { class: "quiet small" }, remark),
    (wish?.way === "around" || wish?.way === "between") && h("div", { class: "row tight" }, wish.values.map(target)),
    wish?.way === "order" && wordOrder(id, wish.values, (values) => set({ ...wish, values })),
    wish?.error && h("p", { class: "quiet small" }, `Its standard error is ${wish.error}.`),
    column && (!wish || isUnread) && column.note != null && remedies(`${id}-remedy`, column),
  );
}

/** @param {Source} source @param {Spec} spec @param {Result | null} result */
export function columns(source, spec, result) {
  const { wishes: proposed, cautions, leftOut } = store.state?.proposal ?? source.proposal;
  const isProposal = spec.wishes.length === 0;
  const wishes = isProposal ? proposed : spec.wishes;
  const remarks = new Map([
    ...cautions.map(([name, text]) => /** @type {const} */ ([name, `Note: ${text}.`])),
    ...leftOut.map(([name, text]) => /** @type {const} */ ([name, `Left out: ${text}.`])),
  ]);
  const place = (/** @type {string} */ term) => wishes.findIndex((wish) => wish.term === term);
  // A column's summary, or the number in its text, stands in its line.
  const firsts = source.columns.map(({ term, isOrdered }) => {
    if (place(term) >= 0) return place(term);
    return isOrdered ? wishes.findIndex((wish) => summaryIn(wish, term) != null) : place(`number(${term})`);
  });
  const before = isProposal && proposed.length > 0 ? [{ propose: null }] : [];
  const own = source.columns.map((column, at) =>
    line(
      `way-${at}`,
      column.term,
      column,
      wishes[firsts[at]],
      before,
      isProposal ? remarks.get(column.name) : undefined,
    ),
  );
  const terms = wishes.map(
    (wish, at) => !firsts.includes(at) && line(`term-${at}`, wish.term, undefined, wish, before),
  );
  const accept = () => change(...before).then(() => document.getElementById("ways")?.focus());
  const noun = spec.per.length > 0 ? "alternatives" : "rows";
  const among = spec.by.length > 0 ? " of their group" : "";
  const summary = !result
    ? isProposal && "Start with these, or change any. “Find out” leaves it to your answers."
    : result.frontSize == null
      ? `${count(result.inScope)} ${noun} to choose from. Which way is better in some columns is not known yet.`
      : [
          h("strong", { id: "front-size" }, result.frontSize),
          ` of ${count(result.inScope)} ${noun} are on the front: no other${among} beats them in everything.`,
        ];
  return card(
    "columns",
    [h("span", { class: "step" }, "1"), "What counts?"],
    h("p", { class: "quiet" }, summary),
    isProposal && proposed.length > 0 && button("accept", "Start with these", accept, { class: "primary" }),
    h("ul", { class: "columns" }, own, terms),
  );
}
