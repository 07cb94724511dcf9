import { button, byId, card, h } from "../dom.js";
import { look, view } from "../store.js";
import { arrange } from "./arrange.js";
import { compare } from "./compare.js";
import { rows } from "./rows.js";

const WAYS = [
  ["compare", "Compare rows"],
  ["rows", "Mark rows"],
  ["arrange", "Arrange by hand"],
];

/** @param {Source} source @param {Spec} spec @param {Result} result */
export function ways(source, spec, result) {
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    const step = { ArrowRight: 1, ArrowLeft: WAYS.length - 1 }[event.key];
    if (!step) return;
    look({ way: WAYS[(WAYS.findIndex(([way]) => way === view.way) + step) % WAYS.length][0] });
    byId(`tab-${view.way}`).focus();
  };
  const tabs = WAYS.map(([way, label]) =>
    button(`tab-${way}`, label, () => look({ way }), {
      role: "tab",
      "aria-selected": way === view.way,
      tabindex: way === view.way ? 0 : -1,
    }),
  );
  const panel =
    view.way === "rows"
      ? rows(source, spec, result)
      : view.way === "arrange"
        ? arrange(spec, result)
        : compare(spec, result);
  return card(
    "ways",
    [h("span", { class: "step" }, "2"), "Narrow it down"],
    h("div", { role: "tablist", class: "segments", "aria-label": "Ways to narrow it down", onkeydown }, tabs),
    h("div", { role: "tabpanel", "aria-labelledby": `tab-${view.way}` }, panel),
  );
}
