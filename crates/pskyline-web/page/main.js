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
import { byId, card, counted, h } from "./dom.js";
import { load, post, store, upload, view } from "./store.js";

/** @param {State} state */
function page(state) {
  const { source, choice, result } = state;
  if (!source || view.isStarting) return start(state);
  if (source.error)
    return h("div", { class: "alone" }, card("unread", "This file could not be read", reading(source, choice)));
  const asking = h("div", { class: "side" }, columns(source, choice, result), filters(source, choice));
  if (!result)
    return h("div", { class: "desk two" }, asking, card("read", "How the file was read", reading(source, choice)));
  return h(
    "div",
    { class: view.way === "rows" ? "desk marking" : "desk" },
    asking,
    h(
      "div",
      { class: "middle" },
      ways(source, choice, result),
      result.plot.points.length > 0 && plot(result.plot, choice),
      expression(result),
    ),
    h(
      "div",
      { class: "side" },
      list(source, choice, result),
      result.together && together(result.together, result.said.length > 0),
      matters(choice, result),
    ),
    h("a", { class: "jump", href: "#list" }, `${counted(result.listSize, "row")} on your list`),
  );
}

let drawnEpoch = 0;

function draw() {
  const { state } = store;
  // An open dialog is about rows as they were.
  if (drawnEpoch !== store.epoch) /** @type {HTMLDialogElement} */ (byId("dialog")).close();
  drawnEpoch = store.epoch;
  const focused = document.activeElement?.id;
  const scrolled = [...document.querySelectorAll(".scroll[id]")].map((each) => ({
    id: each.id,
    top: each.scrollTop,
    left: each.scrollLeft,
  }));
  status();
  if (!state) return;
  byId("header").replaceChildren(...header(state));
  byId("main").replaceChildren(page(state));
  byId("announcer").textContent = state.result ? `${counted(state.result.listSize, "row")} on your list` : "";
  document.body.dataset.version = String(state.status.version);
  scrolled.forEach(({ id, top, left }) => document.getElementById(id)?.scrollTo(left, top));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

// Removing a field that has the focus fires its change event, which must not draw again meanwhile.
let isDrawing = false;
store.onChange = () => {
  if (isDrawing) return;
  isDrawing = true;
  try {
    draw();
  } finally {
    isDrawing = false;
  }
};
store.onBusy = status;

addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file && store.state?.uploadLimit) upload(file);
});
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
  if (isTyping || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
  event.preventDefault();
  post(event.shiftKey ? "redo" : "undo");
});
document.addEventListener("visibilitychange", () => document.hidden || store.error || load());
load();
