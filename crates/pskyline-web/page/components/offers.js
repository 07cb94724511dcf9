// What a person can say about a cell on show.

import { button, h, once } from "../dom.js";
import { change, consult, store } from "../store.js";

/** The cell whose offers are open, in the state that they are about. */
let open = { version: -1, row: -1, column: -1, offers: /** @type {Offer[]} */ ([]) };

const version = () => store.state?.status.version ?? 0;

/** @param {number} row @param {number | null} column */
export const isOffering = (row, column) => open.version === version() && open.row === row && open.column === column;

/** Opens the offers of a cell, or closes them. @param {number} row @param {number} column */
export function toggleOffers(row, column) {
  if (isOffering(row, column)) {
    open = { ...open, row: -1 };
    return store.onChange();
  }
  consult("offers", { row: String(row), column: String(column) }, (/** @type {Offer[]} */ offers) => {
    open = { version: version(), row, column, offers };
    store.onChange();
  });
}

export function offers() {
  const offer = (/** @type {Offer} */ { label, text }, /** @type {number} */ at) =>
    button(
      `offer-${at}`,
      label,
      once(() => change({ state: text })),
      { title: text },
    );
  return h("div", { id: "offers", class: "row tight offers" }, open.offers.map(offer));
}
