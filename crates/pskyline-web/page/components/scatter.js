import { svg } from "../dom.js";
import { explain } from "./why.js";

const [HEIGHT, LEFT, BOTTOM, EDGE] = [300, 66, 42, 16];
const RADII = { list: 5.5, front: 3.6, beaten: 2.2 };
/** The pointer picks a dot from this far beyond its edge. */
const REACH = 4;
/** An element for each of a thousand dots is slow to style, and one for all is slow to paint. */
const DOTS_IN_A_PATH = 20;

/** @typedef {{ point: Point, mark: string, cx: number, cy: number, r: number }} Dot */

/** Where `value` is on `axis`, from 0 to 1. @param {Axis} axis @param {number} value */
export const share = ({ range: [least, most] }, value) => (value - least) / (most - least);

/** @param {string} text @param {number} length */
export const clipped = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/** @param {Axis} axis @param {number} length */
const title = ({ name, isLogarithmic }, length) => clipped(name, length) + (isLogarithmic ? " (log scale)" : "");

/** @param {Dot} dot @param {...Node} children */
function circle({ point, mark, cx, cy, r }, ...children) {
  const kinds = `${point.standing} ${mark} ${point.isDoubtful ? "doubtful" : ""}`;
  return svg("circle", { class: kinds, cx, cy, r }, ...children);
}

/** The dots as paths, each of a few neighbours. @param {Standing} standing @param {Dot[]} dots */
function crowd(standing, dots) {
  const ring = (/** @type {Dot} */ { cx, cy, r }) =>
    `M${(cx - r).toFixed(1)} ${cy.toFixed(1)}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
  const own = dots.filter((dot) => dot.point.standing === standing).sort((a, b) => a.cx - b.cx);
  const paths = Array.from({ length: Math.ceil(own.length / DOTS_IN_A_PATH) }, (_, at) => {
    const few = own.slice(at * DOTS_IN_A_PATH, (at + 1) * DOTS_IN_A_PATH);
    return svg("path", { d: few.map(ring).join("") });
  });
  return svg("g", { class: standing }, paths);
}

/** @param {Dot[]} dots @param {MouseEvent} event */
function nearest(dots, { clientX, clientY, currentTarget }) {
  const toScreen = /** @type {SVGSVGElement} */ (currentTarget).getScreenCTM();
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toScreen?.inverse());
  const gap = (/** @type {Dot} */ { cx, cy, r }) => Math.hypot(cx - x, cy - y) - r;
  const near = dots.filter((dot) => gap(dot) <= REACH);
  return near.sort((a, b) => gap(a) - gap(b)).at(0);
}

/** Names the dot that is pointed at, and explains it on a click. @param {SVGElement} drawing @param {Dot[]} dots */
function pointable(drawing, dots) {
  const ring = drawing.appendChild(svg("g", { class: "pointed" }));
  /** @type {Dot | undefined} */
  let pointed;
  const pointAt = (/** @type {Dot | undefined} */ dot) => {
    if (dot !== pointed) ring.replaceChildren(dot ? circle(dot, svg("title", {}, dot.point.name)) : "");
    pointed = dot;
  };
  // A click is lost if its element is replaced while the button is down.
  drawing.addEventListener("pointermove", (event) => event.buttons || pointAt(nearest(dots, event)));
  drawing.addEventListener("pointerleave", () => pointAt(undefined));
  drawing.addEventListener("click", (event) => {
    const dot = nearest(dots, event);
    if (dot) explain(dot.point.row);
  });
  return drawing;
}

/** @param {Plot} plot @param {number[]} chosen the two axes @param {Spec} spec @param {number} width */
export function scatter({ axes, points }, chosen, spec, width) {
  const [across, up] = chosen.map((at) => axes[at]);
  const x = (/** @type {number} */ value) => LEFT + share(across, value) * (width - LEFT - EDGE);
  const y = (/** @type {number} */ value) => HEIGHT - BOTTOM - share(up, value) * (HEIGHT - BOTTOM - EDGE);
  const dots = points.flatMap((point) => {
    const [a, b] = chosen.map((at) => point.values[at]);
    const mark = spec.said.like.includes(point.row) ? "liked" : spec.said.dislike.includes(point.row) ? "disliked" : "";
    return a == null || b == null ? [] : [{ point, mark, cx: x(a), cy: y(b), r: RADII[point.standing] }];
  });
  const bars = (/** @type {Point} */ { standing, values, bars: all }) => {
    const [[a, b], [wide, tall]] = [chosen.map((at) => values[at]), chosen.map((at) => all[at])];
    if (a == null || b == null || !(wide || tall)) return null;
    const d =
      (wide ? `M${x(wide[0])} ${y(b)}H${x(wide[1])}` : "") + (tall ? `M${x(a)} ${y(tall[0])}V${y(tall[1])}` : "");
    return svg("path", { class: `bar ${standing}`, d });
  };
  const drawing = svg(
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
    crowd("beaten", dots),
    crowd("front", dots),
    dots.filter((dot) => dot.mark || dot.point.standing === "list").map((dot) => circle(dot)),
  );
  return pointable(drawing, dots);
}
