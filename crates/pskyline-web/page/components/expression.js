import { byId, h } from "../dom.js";
import { change, fold } from "../store.js";

/** @param {Result} result */
export function expression(result) {
  const area = h(
    "textarea",
    { id: "expression-text", "aria-labelledby": "expression-title", rows: 4, spellcheck: "false" },
    result.expression,
  );
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const text = area.value;
    area.defaultValue = text;
    // What was refused stays, to be corrected.
    if (!(await change({ arrange: { text } }))) Object.assign(byId("expression-text"), { value: text });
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
