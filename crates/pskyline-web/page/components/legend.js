import { h, svg } from "../dom.js";
import { line, marker } from "./drawing.js";

/** What goes below a drawing. @param {Drawing} drawing @param {boolean} isTooWide */
export function legend({ titles, legend: entries, key, remarks }, isTooWide) {
  const sample = (/** @type {Look} */ look) => {
    const isMarker = titles.length > 0 || look.isLiked || look.isDisliked;
    const ends = /** @type {Place[]} */ ([0, 18].map((x) => [x, 8]));
    const shape = isMarker ? marker(look, [9, 8]) : line(look, ends);
    return svg("svg", { class: "sample", width: 18, height: 16, "aria-hidden": true }, shape);
  };
  return h(
    "div",
    { class: "stack small quiet" },
    h(
      "ul",
      { class: "row legend" },
      entries.map(([look, label]) => h("li", {}, sample(look), label)),
    ),
    key.length > 0 &&
      h(
        "ol",
        { class: "key" },
        key.map(([name, hue]) => h("li", { class: `hue-${hue}` }, name)),
      ),
    h("p", {}, isTooWide && "Scroll sideways for the rest. ", [...remarks, "Click a row to see why."].join(" ")),
  );
}
