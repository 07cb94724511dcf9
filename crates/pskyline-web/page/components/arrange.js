import { button, draggable, dropTarget, field, h } from "../dom.js";
import { change } from "../store.js";

/** @param {Hand} hand */
const setHand = (hand) => change((choice) => (choice.hand = hand));

/** @param {Choice} choice @param {Result} result */
function priorities(choice, { tiers, names, areTiersExact }) {
  /** A place half way between two tiers is a new tier. @param {number} wish @param {number} place */
  const move = (wish, place) => {
    const others = tiers.map((tier) => tier.filter((other) => other !== wish));
    if (Number.isInteger(place)) others[place].push(wish);
    else others.splice(Math.ceil(place), 0, [wish]);
    return setHand({ tiers: others.filter((tier) => tier.length > 0) });
  };
  const chip = (/** @type {number} */ wish, /** @type {number} */ tier) => {
    const step = (/** @type {number} */ by) => {
      const place = tier + (tiers[tier].length > 1 ? by / 2 : by);
      return place > -1 && place < tiers.length && move(wish, place);
    };
    const { way, within } = choice.wishes[wish];
    const setBand = (/** @type {string} */ text) =>
      change((next) => {
        next.wishes[wish].within = text;
        next.hand = { tiers };
      });
    const element = h(
      "li",
      { class: "chip" },
      h("span", { class: "name" }, names[wish]),
      ["high", "low", "around"].includes(way) &&
        field(`band-${wish}`, `Values of ${names[wish]} tie within`, within, setBand, {
          placeholder: "tie within",
          size: 8,
        }),
      button(`raise-${wish}`, "↑", () => step(-1), {
        class: "icon",
        "aria-label": `Make ${names[wish]} more important`,
      }),
      button(`lower-${wish}`, "↓", () => step(1), {
        class: "icon",
        "aria-label": `Make ${names[wish]} less important`,
      }),
    );
    return draggable(element, "wish", wish);
  };
  const gap = (/** @type {number} */ place) =>
    dropTarget(h("div", { class: "gap" }), "wish", (wish) => move(wish, place));
  const level = (/** @type {number[]} */ tier, /** @type {number} */ at) => {
    const label = tiers.length === 1 ? "All equal" : at === 0 ? "First" : "Then";
    const element = h(
      "div",
      { class: "tier" },
      h("strong", {}, label),
      h(
        "ul",
        { class: "row" },
        tier.map((wish) => chip(wish, at)),
      ),
    );
    return [dropTarget(element, "wish", (wish) => move(wish, at)), gap(at + 0.5)];
  };
  return [
    h(
      "p",
      { class: "quiet" },
      "Drag a column up or down. A lower level only breaks ties, so let near values tie, as within 10%.",
    ),
    !areTiersExact &&
      h("p", { class: "note" }, "These levels are only near to the present preference. Moving a column replaces it."),
    h("div", {}, gap(-0.5), tiers.flatMap(level)),
  ];
}

/** @param {number[]} weights @param {string[]} names */
function sliders(weights, names) {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const slider = (/** @type {number} */ weight, /** @type {number} */ at) =>
    h(
      "label",
      { class: "weight" },
      h("span", { class: "name" }, names[at]),
      h("input", {
        id: `weight-${at}`,
        type: "range",
        min: 0,
        max: 100,
        value: Math.round(100 * weight),
        onchange: (event) => setHand({ weights: weights.with(at, event.target.value / 100) }),
      }),
      h("span", { class: "number" }, `${Math.round((100 * weight) / total)}%`),
    );
  return [
    h("p", { class: "quiet" }, "A weight is what going from a column’s worst value to its best is worth."),
    ...weights.map(slider),
  ];
}

/** @param {Choice} choice @param {Result} result */
export function arrange(choice, result) {
  const { weights, names, tiers } = result;
  return h(
    "div",
    { class: "stack" },
    h(
      "div",
      { class: "row" },
      button("by-priorities", "Priorities", () => weights && setHand({ tiers }), { "aria-pressed": !weights }),
      button("by-weights", "Weights", () => !weights && setHand({ weights: names.map(() => 0.5) }), {
        "aria-pressed": !!weights,
      }),
    ),
    weights ? sliders(weights, names) : priorities(choice, result),
  );
}
