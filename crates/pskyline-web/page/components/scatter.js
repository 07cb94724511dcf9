import { svg } from "../dom.js";

const [HEIGHT, LEFT, BOTTOM, EDGE] = [300, 66, 42, 16];
const RADII = { list: 5.5, front: 3.6, beaten: 2.2 };

/** Where `value` is on `axis`, from 0 to 1. @param {Axis} axis @param {number} value */
export const share = ({ range: [least, most] }, value) => (value - least) / (most - least);

/** @param {string} text @param {number} length */
export const clipped = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/** @param {Axis} axis @param {number} length */
const title = ({ name, isLogarithmic }, length) => clipped(name, length) + (isLogarithmic ? " (log scale)" : "");

/** @param {Plot} plot @param {number[]} chosen the two axes @param {Spec} spec @param {number} width */
export function scatter({ axes, points }, chosen, spec, width) {
  const [across, up] = chosen.map((at) => axes[at]);
  const x = (/** @type {number} */ value) => LEFT + share(across, value) * (width - LEFT - EDGE);
  const y = (/** @type {number} */ value) => HEIGHT - BOTTOM - share(up, value) * (HEIGHT - BOTTOM - EDGE);
  const dot = (/** @type {Point} */ { row, standing, values, isDoubtful }) => {
    const [a, b] = chosen.map((at) => values[at]);
    const mark = spec.said.like.includes(row) ? "liked" : spec.said.dislike.includes(row) ? "disliked" : "";
    return (
      a != null &&
      b != null &&
      svg("circle", {
        class: `${standing} ${mark} ${isDoubtful ? "doubtful" : ""}`,
        cx: x(a),
        cy: y(b),
        r: RADII[standing],
        "data-row": row,
      })
    );
  };
  const bars = (/** @type {Point} */ { standing, values, bars: all }) => {
    const [[a, b], [wide, tall]] = [chosen.map((at) => values[at]), chosen.map((at) => all[at])];
    if (a == null || b == null || !(wide || tall)) return null;
    const d =
      (wide ? `M${x(wide[0])} ${y(b)}H${x(wide[1])}` : "") + (tall ? `M${x(a)} ${y(tall[0])}V${y(tall[1])}` : "");
    return svg("path", { class: `bar ${standing}`, d });
  };
  return svg(
    "svg",
    {
      class: "plot",
      viewBox: `0 0 ${width} ${HEIGHT}`,
      role: "img",
      "aria-label": `${up.name} against ${across.name}. The same rows are under “Mark rows”.`,
    },
    across.ticks.flatMap(([value, label]) => [
      svg("line", { x1: x(value), x2: x(value), y1: EDGE, y2: HEIGHT - BOTTOM }),
      svg(
        "text",
        { x: x(value), y: HEIGHT - BOTTOM + 16, class: "centred" },
        clipped(label, Math.floor(width / 7.5 / across.ticks.length)),
      ),
    ]),
    up.ticks.flatMap(([value, label]) => [
      svg("line", { x1: LEFT, x2: width - EDGE, y1: y(value), y2: y(value) }),
      svg("text", { x: LEFT - 6, y: y(value) + 4, class: "ended" }, clipped(label, 7)),
    ]),
    svg("text", { x: (LEFT + width) / 2, y: HEIGHT - 6, class: "centred title" }, title(across, 32)),
    svg(
      "text",
      { transform: `translate(12 ${(HEIGHT - BOTTOM) / 2}) rotate(-90)`, class: "centred title" },
      title(up, 26),
    ),
    points.map(bars),
    points.map(dot),
  );
}
