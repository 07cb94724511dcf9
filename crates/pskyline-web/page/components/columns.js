import { button, card, count, field, h, select } from "../dom.js";
import { change } from "../store.js";
import { isAboutRepeats } from "./filters.js";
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

/** @param {Choice} choice @param {number} index @param {Wish | null} wish null to remove it */
function replace(choice, index, wish) {
  const { hand, wishes } = choice;
  const isNew = index < 0;
  if (isNew && wish) wishes.push(wish);
  else if (!isNew) wishes.splice(index, 1, ...(wish ? [wish] : []));
  if (hand && "tiers" in hand) {
    if (isNew) hand.tiers.push([wishes.length - 1]);
    else if (!wish)
      hand.tiers = hand.tiers.map((tier) => tier.filter((at) => at !== index).map((at) => (at > index ? at - 1 : at)));
  } else if (hand && "weights" in hand) {
    if (isNew) hand.weights.push(Math.min(...hand.weights));
    else if (!wish) hand.weights.splice(index, 1);
  } else {
    choice.hand = null;
  }
}

/**
 * @param {string} id
 * @param {string} term
 * @param {Column | undefined} column
 * @param {Wish[]} wishes those shown, which are only proposed until the first change
 * @param {number} index
 * @param {string} [remark]
 */
function line(id, term, column, wishes, index, remark) {
  const wish = wishes[index];
  const name = column ? column.name : term;
  const set = (/** @type {Wish | null} */ next) =>
    change((choice) => replace(Object.assign(choice, { wishes: [...wishes] }), index, next));
  const choose = (/** @type {any} */ way) => {
    const values = way === "order" ? (column?.words ?? []) : way === "around" ? [column?.middle ?? "0"] : [];
    const kept = ["high", "low", "around"].includes(way) ? wish : undefined;
    return set(way ? { term, way, values, within: kept?.within ?? "", error: kept?.error ?? "" } : null);
  };
  const isOrdered = column?.isOrdered ?? true;
  const offered = [
    "",
    ...(isOrdered ? ["high", "low"] : []),
    ...(isOrdered || column?.isWords ? ["open"] : []),
    ...((column ? column.middle : true) ? ["around"] : []),
    ...(column?.words ? ["order"] : []),
  ];
  const ways = [...new Set([...offered, wish?.way ?? ""])].map(
    (way) => /** @type {[string, string]} */ ([way, WAYS[way]]),
  );
  const target = (/** @type {string} */ value, /** @type {number} */ at) =>
    field(`${id}-value-${at}`, `Ideal ${name}`, value, (text) => set({ ...wish, values: wish.values.with(at, text) }), {
      inputmode: "decimal",
    });
  return h(
    "li",
    { class: wish ? "counts" : null },
    h(
      "div",
      { class: "row spread tight" },
      h("span", { class: "name" }, name, h("small", { class: "quiet" }, column?.values)),
      ways.length > 1 && select(id, `Which ${name} is better`, ways, wish?.way ?? "", choose),
    ),
    remark && h("p", { class: "quiet small" }, remark),
    (wish?.way === "around" || wish?.way === "between") && h("div", { class: "row tight" }, wish.values.map(target)),
    wish?.way === "order" && wordOrder(id, wish.values, (values) => set({ ...wish, values })),
    wish?.error && h("p", { class: "quiet small" }, `Its standard error is ${wish.error}.`),
    column && !wish && column.note != null && remedies(`${id}-remedy`, column),
  );
}

/** @param {Source} source @param {Choice} choice @param {Result | null} result */
export function columns(source, choice, result) {
  const { cautions, leftOut } = source.proposal;
  const proposed = source.proposal.wishes.filter(({ term }) => !isAboutRepeats(source, choice, term));
  const isProposal = choice.wishes.length === 0;
  const wishes = isProposal ? proposed : choice.wishes;
  const remarks = new Map([
    ...cautions.map(([name, text]) => /** @type {const} */ ([name, `Note: ${text}.`])),
    ...leftOut.map(([name, text]) => /** @type {const} */ ([name, `Left out: ${text}.`])),
  ]);
  const place = (/** @type {string} */ term) => wishes.findIndex((wish) => wish.term === term);
  // The number in a column of text stands in that column's line.
  const firsts = source.columns.map(({ term, isOrdered }) =>
    isOrdered || place(term) >= 0 ? place(term) : place(`number(${term})`),
  );
  const own = source.columns.map((column, at) => {
    const term = wishes[firsts[at]]?.term ?? column.term;
    const shown = term === column.term ? column : { ...column, isOrdered: true, words: null };
    return line(`way-${at}`, term, shown, wishes, firsts[at], isProposal ? remarks.get(column.name) : undefined);
  });
  const terms = wishes.map((wish, at) => !firsts.includes(at) && line(`term-${at}`, wish.term, undefined, wishes, at));
  const accept = () => change((next) => (next.wishes = proposed));
  const noun = choice.per.length > 0 ? "alternatives" : "rows";
  const summary = !result
    ? "Start with these, or change any. “Find out” leaves it to your answers."
    : result.frontSize == null
      ? `${count(result.inScope)} ${noun} are in the running until the directions are known.`
      : [
          h("strong", { id: "front-size" }, result.frontSize),
          ` of ${count(result.inScope)} ${noun} are on the front: no other beats them in everything.`,
        ];
  return card(
    "columns",
    [h("span", { class: "step" }, "1"), "What counts?"],
    h("p", { class: "quiet" }, summary),
    isProposal && proposed.length > 0 && button("accept", "Start with these", accept, { class: "primary" }),
    h("ul", { class: "columns" }, own, terms),
  );
}
