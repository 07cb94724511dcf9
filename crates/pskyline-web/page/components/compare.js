import { button, counted, h, once } from "../dom.js";
import { change, isUnfolded, look, store, unfolding } from "../store.js";
import { plainNameOf } from "./cell.js";
import { sideBySide } from "./pair.js";

/** @param {Spec} spec @param {Result} result */
export function compare(spec, { question, isSettled }) {
  if (!question) {
    const why =
      spec.wishes.length < 2
        ? "Pick a second column, so that there is something to trade off."
        : spec.method === "maximal"
          ? "The paper’s maximal method asks no questions. Mark rows, or pick another method."
          : "No question is left that would change your list.";
    return h("p", { class: "empty" }, why);
  }
  // A second click must not answer a question that has not been seen yet.
  const answer = (/** @type {Answer} */ word) =>
    once(() => store.pending === 0 && change({ answer: [question.rows[0].row, question.rows[1].row, word] }));
  const picks = /** @type {const} */ (["first", "second"]).map((word, side) =>
    button(`answer-${word}`, "This one", answer(word), {
      class: "primary",
      "aria-label": `This one: ${plainNameOf(question.rows[side])}`,
    }),
  );
  const { lines, others } = question;
  const showsAll = isUnfolded("others");
  const label = `${showsAll ? "Hide" : "Show"} ${counted(others.length, "other column")}`;
  const toggle = () => look(unfolding("others", !showsAll));
  return h(
    "div",
    { class: "stack" },
    isSettled && h("p", { id: "settled", class: "done" }, "Your list is ready: more questions would change little."),
    h(
      "div",
      { class: "row spread" },
      h("h3", {}, `Question ${spec.said.answers.length + 1}: which would you rather have?`),
      h(
        "div",
        { class: "row" },
        button("answer-neither", "A toss-up", answer("neither")),
        button("answer-skip", "Skip", answer("skip")),
      ),
    ),
    sideBySide(question, showsAll ? [...lines, ...others] : lines, picks),
    others.length > 0 &&
      h("p", {}, button("others", label, toggle, { class: "plain quiet", "aria-expanded": showsAll })),
  );
}
