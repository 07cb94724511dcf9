import { button, card, count, counted, h } from "../dom.js";
import { look, showsPictures, view } from "../store.js";
import { nameOf, picture } from "./cell.js";
import { allCells, explain } from "./why.js";

function pictureSwitch() {
  const turn = () => location.replace(showsPictures ? location.pathname : "?pictures");
  return h(
    "p",
    { class: "row tight" },
    button("pictures", showsPictures ? "Hide pictures" : "Show pictures", turn),
    !showsPictures && h("small", { class: "quiet" }, "The sites that hold them will see which you look at."),
  );
}

/** @param {Source} source @param {Spec} spec @param {Result} result */
export function list(source, spec, { list: rows, listSize, covers, basis, names, notes, inScope, isNoisy, nearMiss }) {
  const item = (/** @type {Result["list"][number]} */ entry) => {
    const { row, chance, share, values } = entry;
    return h(
      "li",
      { "data-row": row + 1 },
      button(
        `listed-${row}`,
        [
          picture(entry),
          h(
            "span",
            { class: "row spread tight" },
            h(
              "strong",
              { class: "name" },
              spec.said.like.includes(row) && "♥ ",
              spec.said.dislike.includes(row) && "✕ ",
              nameOf(entry),
            ),
            chance && h("span", { class: "chance", "--share": share }, chance),
          ),
          h("small", { class: "quiet" }, values.map((value, at) => `${names[at]} ${value || "missing"}`).join(" · ")),
        ],
        () => explain(row),
        { class: "entry" },
      ),
    );
  };
  const summary = covers
    ? `It is ${covers} sure to hold a favourite of yours. Beside each row is its chance of being one.`
    : isNoisy && rows[0]?.chance
      ? "Beside each row is its chance of being among the best by its true values. ± is one standard error."
      : basis === "nothing" && listSize > 1 && "So far this is the whole front. Narrow it down.";
  const seeAll = () => look({ way: "rows", rows: { ...view.rows, show: "list", offset: 0, search: "" } });
  return card(
    "list",
    [
      h("span", { class: "step" }, "3"),
      "Your list",
      h("span", { id: "list-size", class: "total" }, counted(listSize, "row")),
    ],
    summary && h("p", { class: "quiet" }, summary),
    listSize === 0
      ? h(
          "p",
          { class: "empty" },
          inScope === 0
            ? "No row is within your limits."
            : "Answer a question or like a row, and your list appears here.",
        )
      : h("ol", { id: "entries", class: "entries scroll" }, rows.map(item)),
    listSize > rows.length && button("see-all", `See all ${count(listSize)}`, seeAll),
    nearMiss &&
      h(
        "div",
        { id: "near-miss", class: "stack" },
        h("p", { class: "note" }, nearMiss.words),
        allCells(nearMiss.cells, "near-cells"),
      ),
    notes.map((note) => h("p", { class: "note sentence" }, note)),
    source.pictures != null && pictureSwitch(),
  );
}
