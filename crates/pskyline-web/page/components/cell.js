// What the table holds, as elements: cells, rows' names and their pictures.

import { h } from "../dom.js";
import { showsPictures } from "../store.js";

/** The browser has the last word on what an address means. @param {string | null} text */
function onTheWeb(text) {
  const url = text && URL.canParse(text) ? new URL(text) : null;
  return url && ["http:", "https:"].includes(url.protocol) ? url : null;
}

/** A link shows where it leads. @param {Cell} value */
export function cell(value) {
  if (typeof value === "string") return value;
  const url = onTheWeb(value.address);
  if (!url) return value.address;
  const onclick = (/** @type {Event} */ event) => event.stopPropagation();
  const text = url.host + (url.pathname === "/" ? "" : url.pathname);
  return h(
    "a",
    { class: "address", href: url.href, title: url.href, target: "_blank", rel: "noopener noreferrer", onclick },
    text,
  );
}

/** @param {Named} row */
export function picture(row) {
  const url = showsPictures && onTheWeb(row.picture);
  const onerror = (/** @type {any} */ event) => event.target.remove();
  return url && h("img", { class: "picture", src: url.href, alt: "", referrerpolicy: "no-referrer", onerror });
}

/** A row's name, with its number beside it unless it is an alternative. @param {Named} row */
export function nameOf({ row, name, isAlternative }) {
  if (!name) return [`Row ${row + 1}`];
  return isAlternative ? [name] : [name, " ", h("small", { class: "quiet ordinal" }, `row ${row + 1}`)];
}

/** @param {Named} row */
export function plainNameOf({ row, name, isAlternative }) {
  if (!name) return `row ${row + 1}`;
  return isAlternative ? name : `${name}, row ${row + 1}`;
}
