import { h } from "../dom.js";

/** @type {Record<Standing, string>} */
export const STANDINGS = { list: "on your list", front: "rest of the front", beaten: "beaten" };

/** @param {boolean} isSample */
export function legend(isSample) {
  const entries = Object.entries(STANDINGS).map(([standing, label]) =>
    h("li", {}, h("span", { class: `dot ${standing}` }), label),
  );
  return h(
    "ul",
    { class: "row legend small quiet" },
    entries,
    h("li", {}, isSample ? "A sample is drawn. Click a row to see why." : "Click a row to see why."),
  );
}
