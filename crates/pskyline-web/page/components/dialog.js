import { button, byId, h } from "../dom.js";

/** @typedef {import("../dom.js").Child} Child */

/** @param {Child | Child[]} title @param {...Child} children */
export function openDialog(title, ...children) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));
  const [opener, wasOpen] = [document.activeElement?.id ?? "", dialog.open];
  const top = h(
    "div",
    { class: "row spread tight" },
    h("h2", { id: "dialog-title" }, title),
    button("close", "Close", () => dialog.close()),
  );
  dialog.replaceChildren(h("div", { class: "stack" }, top, children));
  if (wasOpen) return (document.getElementById(opener) ?? byId("close")).focus();
  dialog.onclose = () => {
    dialog.replaceChildren();
    // The page may have been drawn again since the dialog opened.
    document.getElementById(opener)?.focus();
  };
  dialog.showModal();
}
