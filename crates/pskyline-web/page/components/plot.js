import { button, card, h, select } from "../dom.js";
import { address, look, store, view } from "../store.js";
import { painted } from "./drawing.js";
import { legend } from "./legend.js";

const HEIGHT = 280;

// These outlive the page's other parts, so that the last drawing stays until the next has come.
const [scroller, caption] = [h("div", { id: "drawing", class: "scroll" }), h("div", {})];
const figure = h("div", { id: "figure", class: "stack" }, scroller, caption);
/** The axes of a scatter, or none for all. @type {number[]} */
let shown = [];
let asked = "";

/** The server lays the drawing out, for the room that there is. */
async function refresh() {
  const [across, up] = shown.map(String);
  const query = { width: String(figure.clientWidth), height: String(HEIGHT), ...(across && { across, up }) };
  const key = JSON.stringify([query, store.state?.status.version]);
  if (key === asked || figure.clientWidth === 0) return;
  asked = key;
  figure.ariaBusy = "true";
  // A tab that has missed a change gets none, and hears of that at its next click.
  const drawing = await fetch(address("drawing", query))
    .then((response) => response.json())
    .catch(() => null);
  if (key !== asked) return;
  if (drawing?.size) {
    const isTooWide = drawing.size[0] > figure.clientWidth + 1;
    scroller.tabIndex = isTooWide ? 0 : -1;
    scroller.replaceChildren(painted(drawing));
    caption.replaceChildren(legend(drawing, isTooWide));
  } else {
    asked = "";
    scroller.replaceChildren();
    caption.replaceChildren();
  }
  figure.ariaBusy = "false";
}

addEventListener("resize", refresh);

/** @param {NonNullable<Result["plot"]>} plot */
export function plot({ names, telling }) {
  const chosen = view.axes.map((name, side) => (names.includes(name) ? names.indexOf(name) : telling[side]));
  shown = view.plot === "scatter" ? chosen : [];
  queueMicrotask(refresh);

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
  return card(
    "plot",
    "The trade-offs",
    h(
      "div",
      { class: "row spread" },
      h("div", { class: "row" }, kinds),
      view.plot === "scatter" && h("div", { class: "row" }, pickers),
    ),
    figure,
  );
}
