import { svg } from "../dom.js";
import { clipped, share } from "./scatter.js";
import { explain } from "./why.js";

const [HEIGHT, TOP, BOTTOM, SIDE] = [300, 34, 12, 44];

/** A line for each row, across an axis for each attribute. @param {Plot} plot @param {number} width */
export function parallel({ axes, points }, width) {
  const between = (width - 2 * SIDE) / (axes.length - 1);
  const x = (/** @type {number} */ at) => SIDE + at * between;
  const y = (/** @type {Axis} */ axis, /** @type {number} */ value) =>
    TOP + (axis.isLowBetter ? share(axis, value) : 1 - share(axis, value)) * (HEIGHT - TOP - BOTTOM);
  const line = (/** @type {Point} */ { row, standing, values, isDoubtful }) => {
    // A missing value leaves a gap.
    const steps = values.map((value, at) =>
      value == null ? "" : `${values[at - 1] == null ? "M" : "L"}${x(at)} ${y(axes[at], value)}`,
    );
    return svg("path", { class: isDoubtful ? `${standing} doubtful` : standing, d: steps.join(""), "data-row": row });
  };
  // The bars of all rows would lie on each other, so those of the list stand side by side.
  const bars = (/** @type {Point} */ point, /** @type {number} */ rank) =>
    point.bars.map((ends, at) => {
      const d = ends && `M${x(at) + 3 * ((rank % 8) + 1)} ${y(axes[at], ends[0])}V${y(axes[at], ends[1])}`;
      return d && svg("path", { class: "bar list", d });
    });
  const ruler = (/** @type {Axis} */ axis, /** @type {number} */ at) => [
    svg("line", { x1: x(at), x2: x(at), y1: TOP, y2: HEIGHT - BOTTOM, class: "axis" }),
    svg("text", { x: x(at), y: 16, class: "centred title" }, clipped(axis.name, Math.min(12, Math.floor(between / 7)))),
    ...axis.ticks.map(([value, label]) =>
      svg("text", { x: x(at) - 4, y: y(axis, value) + 4, class: "ended" }, clipped(label, 6)),
    ),
  ];
  const label = "Every attribute, with the better end up. The same rows are under “Mark rows”.";
  const drawing = svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label },
    points.filter((point) => point.standing === "list").flatMap(bars),
    points.map(line),
    axes.flatMap(ruler),
  );
  const pointAt = (/** @type {Event} */ { target }) =>
    target instanceof SVGElement && points.find(({ row }) => String(row) === target.dataset.row);
  drawing.addEventListener("click", (event) => {
    const point = pointAt(event);
    if (point) explain(point.row);
  });
  // Naming every point beforehand would double the time that drawing takes.
  drawing.addEventListener("pointerover", (event) => {
    const point = pointAt(event);
    if (point) /** @type {SVGElement} */ (event.target).replaceChildren(svg("title", {}, point.name));
  });
  return drawing;
}
