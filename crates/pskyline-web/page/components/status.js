import { button, byId, h } from "../dom.js";
import { cancel, store } from "../store.js";
import { METHODS } from "./matters.js";

/** Shows that work is under way, or why the last change was refused. */
export function status() {
  const dismiss = () => {
    store.error = null;
    status();
  };
  const isBusy = store.pending > 0;
  byId("main").setAttribute("aria-busy", String(isBusy));
  const busy = h("div", { class: "toast busy" }, h("span", {}, "Working…"), button("cancel", "Cancel", cancel));
  const { remedy } = store;
  const mend = remedy && button("remedy", new Map(METHODS).get(remedy.method), remedy.apply, { class: "primary" });
  const error = h(
    "div",
    { class: "toast error", role: "alert" },
    h("pre", {}, store.error),
    mend,
    button("dismiss", "Dismiss", dismiss),
  );
  byId("status").replaceChildren(...(isBusy ? [busy] : store.error ? [error] : []));
}
