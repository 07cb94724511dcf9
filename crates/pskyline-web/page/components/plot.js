import { button, card, h, select } from "../dom.js";
import { look, view } from "../store.js";
import { legend } from "./legend.js";
import { parallel } from "./parallel.js";
import { scatter } from "./scatter.js";

/** Axes with a direction first, and then those with most values. @param {Plot} data @param {Spec} spec */
function mostTelling({ axes, points }, { wishes }) {
  const all = [...axes.keys()];
  if (axes.length <= 2) return all;
  const isVague = all.map((at) => Number(["open", "order"].includes(wishes[at].way)));
  const values = all.map((at) => new Set(points.map((point) => point.values[at])).size);
  return all.sort((a, b) => isVague[a] - isVague[b] || values[b] - values[a]);
}

/** @param {Plot} data @param {Spec} spec */
export function plot(data, spec) {
  const names = data.axes.map((axis) => axis.name);
  const telling = mostTelling(data, spec);
  const chosen = view.axes.map((name, side) => (names.includes(name) ? names.indexOf(name) : telling[side]));
  const options = names.map((name) => /** @type {[string, string]} */ ([name, name]));
  const pickers = ["Across", "Up"].map((label, side) =>
    h(
      "label",
      { class: "row tight small quiet" },
      label,
      select(`axis-${side}`, label, options, names[chosen[side]], (name) => look({ axes: view.axes.with(side, name) })),
    ),
  );
  const kinds = [
    ["scatter", "Two columns"],
    ["parallel", "All columns"],
  ].map(([kind, label]) =>
    button(`plot-${kind}`, label, () => look({ plot: kind }), { "aria-pressed": view.plot === kind }),
  );
  const width = innerWidth < 700 ? 340 : 640;
  const drawing = view.plot === "scatter" ? scatter(data, chosen, spec, width) : parallel(data, width);
  return card(
    "plot",
    "The trade-offs",
    h(
      "div",
      { class: "row spread" },
      h("div", { class: "row" }, kinds),
      view.plot === "scatter" && h("div", { class: "row" }, pickers),
    ),
    drawing,
    legend(data),
  );
}
