import { button, draggable, dropTarget, field, h } from "../dom.js";
import { change } from "../store.js";

/** @param {Arrangement} arrangement */
const setHand = (arrangement) => change({ arrange: arrangement });

/** @param {number | Tiers} member @returns {number[]} */
const wishesIn = (member) => (typeof member === "number" ? [member] : member.flat().flatMap(wishesIn));

/**
 * Levels whose members can be moved among them. A nest moves as a whole, and has such levels itself.
 * @param {Tiers} tiers
 * @param {(tiers: Tiers) => unknown} set
 * @param {string} id
 * @param {(wish: number) => import("../dom.js").Child[]} label
 * @param {string[]} names
 * @returns {HTMLElement}
 */
function levels(tiers, set, id, label, names) {
  const members = tiers.flat();
  /** A place half way between two tiers is a new tier. @param {number | Tiers} member @param {number} place */
  const move = (member, place) => {
    const others = tiers.map((tier) => tier.filter((other) => other !== member));
    if (Number.isInteger(place)) others[place].push(member);
    else others.splice(Math.ceil(place), 0, [member]);
    return set(others.filter((tier) => tier.length > 0));
  };
  /** @param {Tiers} nest @param {string} key */
  const nested = (nest, key) => {
    const replace = (/** @type {Tiers[number]} */ others) =>
      set(tiers.map((tier) => tier.flatMap((own) => (own === nest ? others : [own]))));
    return [
      levels(nest, (next) => replace([next]), `${id}-${key}`, label, names),
      button(`undo-${key}`, "Make equal", () => replace(nest.flat()), { class: "plain quiet" }),
    ];
  };
  const chip = (/** @type {number | Tiers} */ member, /** @type {number} */ tier) => {
    const step = (/** @type {number} */ by) => {
      const place = tier + (tiers[tier].length > 1 ? by / 2 : by);
      return place > -1 && place < tiers.length && move(member, place);
    };
    const wishes = wishesIn(member);
    const [key, name] = [wishes.toSorted().join("-"), wishes.map((wish) => names[wish]).join(" and ")];
    const element = h(
      "li",
      { class: typeof member === "number" ? "chip" : "chip nest" },
      typeof member === "number" ? label(member) : nested(member, key),
      button(`raise-${key}`, "↑", () => step(-1), { class: "icon", "aria-label": `Make ${name} more important` }),
      button(`lower-${key}`, "↓", () => step(1), { class: "icon", "aria-label": `Make ${name} less important` }),
    );
    return draggable(element, id, members.indexOf(member));
  };
  /** @param {HTMLElement} element @param {number} place */
  const target = (element, place) => dropTarget(element, id, (at) => move(members[at], place));
  const gap = (/** @type {number} */ place) => target(h("div", { class: "gap" }), place);
  const level = (/** @type {Tiers[number]} */ tier, /** @type {number} */ at) => {
    const heading = h("strong", {}, tiers.length === 1 ? "All equal" : at === 0 ? "First" : "Then");
    const chips = tier.map((member) => chip(member, at));
    return [target(h("div", { class: "tier" }, heading, h("ul", { class: "row" }, chips)), at), gap(at + 0.5)];
  };
  return h("div", {}, gap(-0.5), tiers.flatMap(level));
}

/** @param {Spec} spec @param {Result} result */
function priorities({ wishes }, { tiers, names, areTiersExact }) {
  const label = (/** @type {number} */ at) => {
    const old = wishes[at];
    const setBand = (/** @type {string} */ within) =>
      change({ attribute: { old, new: { ...old, within } } }, { arrange: { tiers } });
    const looks = { placeholder: "tie within", size: 8 };
    return [
      h("span", { class: "name" }, names[at]),
      old.way === "open" && h("small", { class: "quiet" }, "as your answers say"),
      ["high", "low", "around"].includes(old.way) &&
        field(`band-${at}`, `Values of ${names[at]} tie within`, old.within, setBand, looks),
    ];
  };
  return [
    h(
      "p",
      { class: "quiet" },
      "Drag a column up or down. A lower level only breaks ties, so let near values tie, as within 10%.",
    ),
    !areTiersExact &&
      h("p", { class: "note" }, "These levels are only near to the present preference. Moving a column replaces it."),
    levels(tiers, (next) => setHand({ tiers: next }), "wish", label, names),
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

/** @param {Spec} spec @param {Result} result */
export function arrange(spec, result) {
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
    weights ? sliders(weights, names) : priorities(spec, result),
  );
}
