import { columns } from "./components/columns.js";
import { expression } from "./components/expression.js";
import { filters } from "./components/filters.js";
import { header } from "./components/header.js";
import { list } from "./components/list.js";
import { matters } from "./components/matters.js";
import { plot } from "./components/plot.js";
import { reading } from "./components/reading.js";
import { start } from "./components/start.js";
import { status } from "./components/status.js";
import { together } from "./components/together.js";
import { ways } from "./components/ways.js";
import { byId, card, counted, h, redraw } from "./dom.js";
import { load, post, store, upload, view } from "./store.js";

/** @param {State} state */
function page(state) {
  const { source, spec, result } = state;
  if (!source || view.isStarting) return start(state);
  if (source.error)
    return h("div", { class: "alone" }, card("unread", "This file could not be read", reading(source, spec)));
  const asking = h("div", { class: "side" }, columns(source, spec, result), filters(source, spec));
  if (!result)
    return h("div", { class: "desk two" }, asking, card("read", "How the file was read", reading(source, spec)));
  return h(
    "div",
    { class: view.way === "rows" ? "desk marking" : "desk" },
    asking,
    h("div", { class: "middle" }, ways(source, spec, result), result.plot && plot(result.plot), expression(result)),
    h(
      "div",
      { class: "side" },
      list(source, spec, result),
      result.together && together(result.together, result.said.length > 0),
      matters(spec, result),
    ),
    h("a", { class: "jump", href: "#list" }, `${counted(result.listSize, "row")} on your list`),
  );
}

/** What is in the way of a list, and what came with the answers from their file. @param {State} state */
function remarks({ fault, notes }) {
  const lines = [
    fault &&
      h(
        "p",
        { id: "fault", class: "note sentence", role: "alert" },
        `There is no list, and nothing you said is lost: ${fault}`,
      ),
    ...notes.map((note) => h("p", { class: "note sentence" }, note)),
  ].filter(Boolean);
  return lines.length > 0 && !view.isStarting ? [h("div", { id: "remarks", class: "stack remarks" }, lines)] : [];
}

let drawnEpoch = 0;

function draw() {
  const { state } = store;
  // An open dialog is about rows as they were.
  if (drawnEpoch !== store.epoch) /** @type {HTMLDialogElement} */ (byId("dialog")).close();
  drawnEpoch = store.epoch;
  status();
  if (!state) return;
  redraw(() => {
    byId("skip").hidden = !state.result;
    byId("header").replaceChildren(...header(state));
    byId("main").replaceChildren(...remarks(state), page(state));
  });
  byId("announcer").textContent = state.result ? `${counted(state.result.listSize, "row")} on your list` : "";
  document.body.dataset.version = String(state.status.version);
}

store.onChange = draw;
store.onBusy = status;

addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file && store.state?.uploadLimit) upload(file);
});
addEventListener("keydown", (event) => {
  // A key that is held down must not answer one question after another.
  if (event.repeat && event.key === "Enter") event.preventDefault();
  const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
  if (isTyping || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
  event.preventDefault();
  post(event.shiftKey ? "redo" : "undo");
});
document.addEventListener("visibilitychange", () => document.hidden || store.error || load());
load();
