import { h } from "../dom.js";
import { change, fold, store } from "../store.js";

/** What was typed and refused, so that it can be corrected. @type {string | null} */
let refused = null;

/** @param {Result} result */
export function expression(result) {
  const text = (store.error && refused) || result.expression;
  const area = h(
    "textarea",
    { id: "expression-text", "aria-labelledby": "expression-title", rows: 4, spellcheck: "false" },
    text,
  );
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    refused = area.value;
    await change((choice) => (choice.hand = { text: area.value }));
    refused = null;
  };
  area.addEventListener("keydown", (event) => event.key === "Enter" && !event.shiftKey && onsubmit(event));
  return h(
    "details",
    { id: "expression", class: "card", ...fold("expression") },
    h("summary", { id: "expression-title" }, "As an expression"),
    h(
      "form",
      { class: "stack", onsubmit },
      area,
      h(
        "div",
        { class: "row spread tight" },
        h("small", { class: "quiet" }, "& puts the left side first; * makes both equal."),
        h("button", { id: "apply" }, "Apply"),
      ),
    ),
  );
}
