import { button, card, h } from "../dom.js";
import { cell, nameOf } from "./cell.js";
import { takeAwayJoint } from "./take-away.js";
import { explain } from "./why.js";

/** @param {Together["rows"][number]} entry */
function line(entry) {
  const values = entry.values.flatMap(([name, value], at) => [at > 0 && " · ", `${name} `, cell(value || "missing")]);
  return h(
    "tr",
    { "data-row": entry.row + 1 },
    h(
      "th",
      { scope: "row" },
      button(`joint-${entry.row}`, nameOf(entry), () => explain(entry.row), { class: "plain" }),
      h("small", { class: "quiet" }, values),
      entry.breaks && h("small", { class: "breaks" }, `Breaks ${entry.breaks}`),
    ),
    entry.places.map((place) => h("td", { class: "number" }, place)),
  );
}

/** @param {Together} joint @param {boolean} hasAnswered */
export function together({ names, heading, warning, rows, favourites, remarks }, hasAnswered) {
  const heads = names.map((name) => h("th", { scope: "col", class: "number" }, name));
  const table = h(
    "table",
    { class: "joint" },
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Expected place for"), heads)),
    h("tbody", {}, rows.map(line)),
  );
  const own = favourites.flatMap((row, who) => [who > 0 && "; ", ...nameOf(row), ` for ${names[who]}`]);
  return card(
    "together",
    "What suits you all",
    warning && h("p", { id: "clash", class: "note" }, warning),
    h(
      "p",
      { class: "quiet" },
      `${heading}. A lower place is better.`,
      !hasAnswered && " You have answered nothing yet, so your places are guesses.",
    ),
    h("div", { id: "joint", class: "scroll", tabindex: 0, role: "group", "aria-label": "The joint list" }, table),
    h("p", { class: "small" }, "Own favourites: ", own, "."),
    remarks.map((remark) => h("p", { class: "small" }, remark)),
    h("p", {}, button("take-joint", "Take this list away", takeAwayJoint)),
  );
}
