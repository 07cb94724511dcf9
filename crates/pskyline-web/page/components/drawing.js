// Paints a drawing that the server has laid out.

import { svg } from "../dom.js";
import { explain } from "./why.js";

const RADII = { list: 5.5, front: 3.6, beaten: 2.2 };
/** The pointer picks a dot from this far beyond its edge. */
const REACH = 4;
/** An element for each of a thousand dots is slow to style, and one for all is slow to paint. */
const DOTS_IN_A_PATH = 20;

/** @typedef {{ trace: Trace, x: number, y: number, r: number }} Dot */

/** @param {Look} look */
const classOf = ({ standing, isDoubtful, isLiked, isDisliked, hue }) =>
  [standing, `hue-${hue}`, isDoubtful && "doubtful", isLiked && "liked", isDisliked && "disliked"]
    .filter(Boolean)
    .join(" ");

/** A missing value leaves a gap. @param {(Place | null)[]} places */
const through = (places) =>
  places
    .map((own, at) => (own ? `${places[at - 1] ? "L" : "M"}${own[0].toFixed(1)} ${own[1].toFixed(1)}` : ""))
    .join("");

/** A disliked row is a cross. @param {Look} look @param {Place} place @param {...Node} children */
export function marker(look, [x, y], ...children) {
  if (look.isDisliked) return svg("path", { class: "cross", d: `M${x - 5} ${y - 5}l10 10m0 -10l-10 10` }, ...children);
  const r = look.isLiked ? RADII.list : RADII[look.standing];
  return svg("circle", { class: classOf(look), cx: x, cy: y, r }, ...children);
}

/** @param {Look} look @param {(Place | null)[]} places @param {number} [row] */
export const line = (look, places, row) =>
  svg("path", { class: `line ${classOf(look)}`, d: through(places), "data-row": row });

/** The dots as paths, each of a few neighbours. @param {Standing} standing @param {Dot[]} dots */
function crowd(standing, dots) {
  const ring = (/** @type {Dot} */ { x, y, r }) =>
    `M${(x - r).toFixed(1)} ${y.toFixed(1)}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
  const own = dots.filter((dot) => dot.trace.look.standing === standing).sort((a, b) => a.x - b.x);
  const paths = Array.from({ length: Math.ceil(own.length / DOTS_IN_A_PATH) }, (_, at) => {
    const few = own.slice(at * DOTS_IN_A_PATH, (at + 1) * DOTS_IN_A_PATH);
    return svg("path", { d: few.map(ring).join("") });
  });
  return svg("g", { class: standing }, paths);
}

/** @param {Dot[]} dots @param {MouseEvent} event */
function nearest(dots, { clientX, clientY, currentTarget }) {
  const toScreen = /** @type {SVGSVGElement} */ (currentTarget).getScreenCTM();
  const pointer = new DOMPoint(clientX, clientY).matrixTransform(toScreen?.inverse());
  const gap = (/** @type {Dot} */ { x, y, r }) => Math.hypot(x - pointer.x, y - pointer.y) - r;
  const near = dots.filter((dot) => gap(dot) <= REACH);
  return near.sort((a, b) => gap(a) - gap(b)).at(0);
}

/** Names the dot that is pointed at, and explains it on a click. @param {SVGElement} picture @param {Trace[]} rows */
function scatter(picture, rows) {
  const dots = rows.flatMap((trace) =>
    trace.places.flatMap((own) => (own ? [{ trace, x: own[0], y: own[1], r: RADII[trace.look.standing] }] : [])),
  );
  const standsOut = (/** @type {Dot} */ { trace: { look } }) =>
    look.standing === "list" || look.isLiked || look.isDisliked;
  const others = dots.filter((dot) => !standsOut(dot));
  const ring = svg("g", { class: "pointed" });
  const own = dots.filter(standsOut).map(({ trace, x, y }) => marker(trace.look, [x, y]));
  picture.append(crowd("beaten", others), crowd("front", others), ...own, ring);

  /** @type {Dot | undefined} */
  let pointed;
  const pointAt = (/** @type {Dot | undefined} */ dot) => {
    if (dot !== pointed)
      ring.replaceChildren(dot ? marker(dot.trace.look, [dot.x, dot.y], svg("title", {}, dot.trace.name)) : "");
    pointed = dot;
  };
  // A click is lost if its element is replaced while the button is down.
  picture.addEventListener("pointermove", (event) => event.buttons || pointAt(nearest(dots, event)));
  picture.addEventListener("pointerleave", () => pointAt(undefined));
  picture.addEventListener("click", (event) => {
    const dot = nearest(dots, event);
    if (dot) explain(dot.trace.row);
  });
}

/** The same for lines. A marked one has its marker on each axis. @param {SVGElement} picture @param {Trace[]} rows */
function parallel(picture, rows) {
  for (const { look, places, row } of rows) {
    picture.append(line(look, places, row));
    if (look.isLiked || look.isDisliked) picture.append(...places.flatMap((own) => (own ? [marker(look, own)] : [])));
  }
  const pointAt = (/** @type {Event} */ { target }) =>
    target instanceof SVGElement && rows.find(({ row }) => String(row) === target.dataset.row);
  picture.addEventListener("click", (event) => {
    const trace = pointAt(event);
    if (trace) explain(trace.row);
  });
  // Naming every row beforehand would double the time that drawing takes.
  picture.addEventListener("pointerover", (event) => {
    const trace = pointAt(event);
    if (trace) /** @type {SVGElement} */ (event.target).replaceChildren(svg("title", {}, trace.name));
  });
}

/** @param {Drawing} drawing */
export function painted({ size: [width, height], titles, rules, rows, leaders, texts }) {
  const subject = titles.length > 0 ? `${titles[1]}, against ${titles[0]}` : "Every attribute, side by side";
  const picture = svg(
    "svg",
    {
      class: "plot",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": `${subject}. The same rows are under “Mark rows”.`,
    },
    svg("path", { class: "rule", d: rules.map(through).join("") }),
    rows
      .filter(({ bars }) => bars.length > 0)
      .map(({ look, bars }) => svg("path", { class: `bar ${classOf(look)}`, d: bars.map(through).join("") })),
  );
  (titles.length > 0 ? scatter : parallel)(picture, rows);
  picture.append(
    svg("path", { class: "leader", d: leaders.map(through).join("") }),
    ...texts.map(({ text, at: [x, y], anchor, role, hue }) =>
      svg("text", { x, y: y + 4, "text-anchor": anchor, class: `${role} hue-${hue}` }, text),
    ),
  );
  return picture;
}
