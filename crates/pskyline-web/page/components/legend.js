import { h } from "../dom.js";

/** @type {Record<Standing, string>} */
export const STANDINGS = { list: "on your list", front: "rest of the front", beaten: "beaten" };

/** @param {{ isSample: boolean, isNoisy?: boolean }} plot */
export function legend({ isSample, isNoisy }) {
  const entries = Object.entries(STANDINGS).map(([standing, label]) =>
    h("li", {}, h("span", { class: `dot ${standing}` }), label),
  );
  return h(
    "ul",
    { class: "row legend small quiet" },
    entries,
    isNoisy && h("li", {}, h("span", { class: "dot list doubtful" }), "listed, but under 90% sure"),
    isNoisy && h("li", {}, "Bars are two standard errors each way."),
    h("li", {}, isSample ? "A sample is drawn. Click a row to see why." : "Click a row to see why."),
  );
}
