import { button, h } from "../dom.js";
import { look, post, upload } from "../store.js";

/** @param {State} state */
export function start({ hasExample, uploadLimit }) {
  const picker = h("input", {
    id: "file",
    type: "file",
    hidden: true,
    onchange: (event) => upload(event.target.files[0]),
  });
  const tryCars = async () => (await post("example")) && look({ isStarting: false });
  return h(
    "div",
    { class: "alone start" },
    h("h2", {}, "Which rows are best for you?"),
    h(
      "p",
      { class: "quiet" },
      "Say which columns count, answer a few questions, and get a short list with the reasons for it.",
    ),
    h(
      "div",
      { class: "drop" },
      h("p", {}, "Drop a table here"),
      h(
        "div",
        { class: "row" },
        picker,
        button("choose", "Choose a file", () => picker.click(), { class: "primary" }),
        hasExample && button("example", "Try 406 cars", tryCars),
      ),
      h(
        "p",
        { class: "quiet small" },
        `CSV, Excel, OpenDocument, Parquet or JSON, up to ${(uploadLimit ?? 0) / 1e6} MB. It stays on this computer.`,
      ),
    ),
  );
}
