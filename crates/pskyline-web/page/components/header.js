import { button, counted, h, select } from "../dom.js";
import { change, look, post, store, view } from "../store.js";
import { openDialog } from "./dialog.js";
import { reading } from "./reading.js";
import { takeAway } from "./take-away.js";

function showReading() {
  const { source, spec } = /** @type {State} */ (store.state);
  if (source) openDialog("How the file was read", reading(source, spec, showReading));
}

/** @param {Source} source @param {Spec} spec */
function sheetPicker({ sheets, sheet }, spec) {
  const options = sheets.map((name) => /** @type {[string, string]} */ ([name, `Sheet: ${name}`]));
  return select("sheet", "Sheet", options, sheet ?? "", (name) =>
    change({ reading: { ...spec.reading, sheet: name } }),
  );
}

/** @param {State} state */
export function header({ source, spec, result, uploadLimit, status: { canUndo, canRedo, saving } }) {
  const isWorking = result && !view.isStarting;
  const name = source && (source.error ? source.name : `${source.name} · ${counted(source.rowCount, "row")}`);
  return [
    h("h1", {}, h("img", { src: "icon.svg", alt: "", width: 24, height: 24 }), "pskyline"),
    h(
      "p",
      { class: "file quiet" },
      name,
      name && saving && " · ",
      saving && h("span", { id: "saving", class: saving[1] ? "note" : null }, saving[0]),
    ),
    h(
      "div",
      { class: "row" },
      source && source.sheets.length > 1 && !view.isStarting && sheetPicker(source, spec),
      isWorking && button("show-reading", "How it was read", showReading, { class: "plain" }),
      source &&
        uploadLimit != null &&
        button("other", view.isStarting ? "Back" : "Other table", () => look({ isStarting: !view.isStarting }), {
          class: "plain",
        }),
      source && button("undo", "Undo", () => post("undo"), { disabled: !canUndo }),
      (source || canRedo) && button("redo", "Redo", () => post("redo"), { disabled: !canRedo }),
      isWorking && button("take", "Take it away", takeAway, { class: "primary", disabled: result.listSize === 0 }),
    ),
  ];
}
