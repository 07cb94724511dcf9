import { button, counted, h } from "../dom.js";
import { look, post, store, view } from "../store.js";
import { openDialog } from "./dialog.js";
import { reading } from "./reading.js";
import { takeAway } from "./take-away.js";

function showReading() {
  const { source, choice } = /** @type {State} */ (store.state);
  if (source) openDialog("How the file was read", reading(source, choice, showReading));
}

/** @param {State} state */
export function header({ source, result, uploadLimit, status: { canUndo, canRedo, saving } }) {
  const isWorking = result && !view.isStarting;
  const name = source && (source.error ? source.name : `${source.name} · ${counted(source.rowCount, "row")}`);
  return [
    h("h1", {}, h("img", { src: "icon.svg", alt: "", width: 24, height: 24 }), "pskyline"),
    h(
      "p",
      { class: "file quiet" },
      name,
      name && saving && " · ",
      saving && h("span", { id: "saving", class: saving.isWarning ? "note" : null }, saving.text),
    ),
    h(
      "div",
      { class: "row" },
      isWorking && button("show-reading", "How it was read", showReading, { class: "plain" }),
      source &&
        uploadLimit != null &&
        button("other", view.isStarting ? "Back" : "Other table", () => look({ isStarting: !view.isStarting }), {
          class: "plain",
        }),
      source && button("undo", "Undo", () => post("undo"), { disabled: !canUndo }),
      (source || canRedo) && button("redo", "Redo", () => post("redo"), { disabled: !canRedo }),
      isWorking &&
        button("take", "Take it away", () => takeAway(result), { class: "primary", disabled: !result.exports }),
    ),
  ];
}
