import { button, card, count, h } from "../dom.js";
import { nameOf } from "./cell.js";
import { explain } from "./why.js";

/** @param {Together} joint @param {boolean} hasAnswered */
export function together({ names, rows, favourites, remarks, rowCount }, hasAnswered) {
  const line = (/** @type {Together["rows"][number]} */ entry) =>
    h(
      "tr",
      { "data-row": entry.row + 1 },
      h(
        "th",
        { scope: "row" },
        button(`joint-${entry.row}`, nameOf(entry), () => explain(entry.row), { class: "plain" }),
      ),
      entry.places.map((place) => h("td", { class: "number" }, place)),
    );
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
    h(
      "p",
      { class: "quiet" },
      `Of ${count(rowCount)} rows, these are best for whoever is served worst. A lower place is better.`,
      !hasAnswered && " You have said nothing yet, so your places are guesses.",
    ),
    h("div", { id: "joint", class: "scroll", tabindex: 0, role: "group", "aria-label": "The joint list" }, table),
    h("p", { class: "small" }, "Own favourites: ", own, "."),
    remarks.map((remark) => h("p", { class: "small" }, remark)),
  );
}
