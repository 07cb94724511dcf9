import { button, card, h, once, select } from "../dom.js";
import { change, fold } from "../store.js";
import { graph } from "./graph.js";

/** @type {[string, string][]} */
export const METHODS = [
  ["robust", "Allow for weights and slips"],
  ["likely", "Strict priorities: likeliest"],
  ["maximal", "Strict priorities: the paper’s"],
];

/** @param {Result["said"]} said */
function history(said) {
  const item = (/** @type {Result["said"][number]} */ { text, undoing, isDoubted }, /** @type {number} */ at) =>
    h(
      "li",
      { class: "row spread tight" },
      h("span", {}, text, isDoubted && h("strong", { class: "slip" }, " Looks like a slip.")),
      button(
        `back-${at}`,
        "×",
        once(() => change(undoing)),
        {
          class: "icon",
          "aria-label": `Take back: ${text}`,
        },
      ),
    );
  const slips = said.filter((each) => each.isDoubted).length;
  return h(
    "details",
    fold("said"),
    h(
      "summary",
      { id: "said" },
      `What you said (${said.length})`,
      slips > 0 && h("strong", { class: "slip" }, ` ${slips} may be ${slips === 1 ? "a slip" : "slips"}`),
    ),
    h("ul", { class: "stack small" }, said.map(item)),
  );
}

/** @param {Spec} spec @param {Result} result */
export function matters(spec, result) {
  const { heading, remarks, weights, names, said } = result;
  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? 1;
  const shares = (weights ?? [])
    .map((weight, at) => ({ share: weight / total, name: names[at] }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);
  const bars = shares.map(({ share, name }) =>
    h(
      "li",
      { class: "weight" },
      h("span", { class: "name" }, name),
      h("span", { class: "meter", "--share": share }),
      h("span", { class: "number" }, `${Math.round(100 * share)}%`),
    ),
  );
  return card(
    "matters",
    "What matters to you",
    h("p", { class: "quiet" }, heading),
    weights ? h("ul", {}, bars) : result.graph.edges.length > 0 && graph(result.graph),
    remarks.length > 0 &&
      h(
        "ul",
        { class: "stack small" },
        remarks.map((line) => h("li", {}, line)),
      ),
    spec.isArranged &&
      button("unhand", said.length > 0 ? "Go back to what was learned" : "Start again", () =>
        change({ arrange: null }),
      ),
    spec.arrangement &&
      !spec.isArranged &&
      button("rehand", "Go back to your arrangement", () => change({ arrange: spec.arrangement })),
    said.length > 0 && history(said),
    select("method", "How to learn", METHODS, spec.method, (method) => change({ method })),
  );
}
