import { h, svg } from "../dom.js";

const [LAYER, BOX, LETTER, GAP, LONGEST] = [50, 26, 7.4, 10, 22];

/** The importance graph: each column outranks those that its lines lead down to. @param {Result["graph"]} graph */
export function graph({ layers, edges }) {
  const shown = (/** @type {string} */ name) => (name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name);
  const size = (/** @type {string} */ name) => shown(name).length * LETTER + 2 * GAP;
  const span = (/** @type {string[]} */ layer) => layer.reduce((sum, name) => sum + size(name) + GAP, 0);
  const [width, height] = [Math.max(...layers.map(span)), (layers.length - 1) * LAYER + BOX + 2];
  /** @type {Map<string, [number, number]>} */
  const places = new Map();
  layers.forEach((layer, depth) =>
    layer.forEach((name, at) =>
      places.set(name, [(width - span(layer) + GAP + size(name)) / 2 + span(layer.slice(0, at)), depth * LAYER + 1]),
    ),
  );
  const lines = edges.map((edge) => {
    const [[x1, y1], [x2, y2]] = edge.map((name) => places.get(name) ?? [0, 0]);
    // Behind the boxes between, a line would seem to end at one, so it goes round their side.
    const side = x1 < width / 2 ? -GAP / 2 : width + GAP / 2;
    const around = y2 - y1 > LAYER ? `${side},${y1 + LAYER - GAP / 2} ${side},${y2 - LAYER + BOX + GAP / 2}` : "";
    return svg("polyline", { points: `${x1},${y1 + BOX} ${around} ${x2},${y2}` });
  });
  const boxes = [...places].map(([name, [x, y]]) =>
    svg(
      "g",
      {},
      svg("rect", { x: x - size(name) / 2, y, width: size(name), height: BOX, rx: 6 }),
      svg("text", { x, y: y + 17 }, shown(name)),
    ),
  );
  const label = edges.map(([more, less]) => `${more} outranks ${less}`).join("; ");
  return h(
    "div",
    { class: "graph" },
    svg(
      "svg",
      { viewBox: `${-GAP} 0 ${width + 2 * GAP} ${height}`, width: width + 2 * GAP, role: "img", "aria-label": label },
      lines,
      boxes,
    ),
  );
}
