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
    const chosen = !isText || way === "order" ? term : isMeasured ? `number(${term})` : (wish?.term ?? term);
    return set(way ? { term: chosen, way, values, within, error } : undefined);
  };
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
    !remark && wish && wish.term !== term && h("p", { class: "quiet small" }, "By the first number in each cell."),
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
  // The number in a column of text stands in that column's line.
  const firsts = source.columns.map(({ term, isOrdered }) =>
    isOrdered || place(term) >= 0 ? place(term) : place(`number(${term})`),
  );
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
  const accept = () => change(...before);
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
