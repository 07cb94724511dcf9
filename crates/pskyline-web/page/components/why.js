import { h } from "../dom.js";
import { fail, request, store } from "../store.js";
import { openDialog } from "./dialog.js";
import { markButtons } from "./marks.js";
import { sideBySide } from "./pair.js";

/** Says why `row` is in or out, beside the row that beats it. @param {number} row */
export function explain(row) {
  const show = (/** @type {Why} */ { title, words, pair }) => {
    const { choice } = /** @type {State} */ (store.state);
    const marks = markButtons("why", choice, row, () => explain(row));
    const refusal = store.error && h("p", { class: "note", role: "alert" }, store.error);
    openDialog(title, h("p", { class: "lines" }, words), pair && sideBySide(pair), h("div", { class: "row" }, marks), refusal);
  };
  request(`why?row=${row}`).then(show, fail);
}
