import { button, counted, h, once } from "../dom.js";
import { change, isUnfolded, look, store, unfolding } from "../store.js";
import { plainNameOf } from "./cell.js";
import { sideBySide } from "./pair.js";

/** @type {Answer[]} */
const PLACES = ["first", "second", "third", "fourth", "fifth"];
/** Of the columns that do not count, more are shown only on request. */
const FEW_OTHERS = 10;

/** How many of the question's rows there is room for. @param {SideBySide} question */
function room({ lines, others }) {
  const [labels, character, least, most] = [85, 7, 80, 130];
  const width = document.getElementById("ways")?.clientWidth ?? Math.min(innerWidth, 450);
  const lengths = [...lines, ...others].flatMap(({ values }) => values.map((own) => String(own).length));
  const each = Math.min(Math.max(least, character * Math.max(...lengths)), most);
  return Math.max(2, Math.floor((width - labels) / each));
}

/** @param {Result["hints"][number]} hint */
function suspected({ sentence, condition }) {
  const accept = once(() => change({ state: condition }));
  return h(
    "div",
    { id: "hint", class: "note row spread" },
    h("span", {}, sentence),
    button("accept-hint", "Yes", accept, { title: condition }),
  );
}

/** @param {Spec} spec @param {Result} result */
export function compare(spec, { question, stop, isReady, hints }) {
  if (!question) {
    const why =
      spec.wishes.length < 2
        ? "Pick a second column, so that there is something to trade off."
        : spec.method === "maximal"
          ? "The paper’s maximal method asks no questions. Mark rows, or pick another method."
          : "No question is left that would change your list.";
    return h("p", { class: "empty" }, why);
  }
  store.room = room(question);
  const rows = question.rows.slice(0, spec.choices ?? store.room);
  // A second click must not answer a question that has not been seen yet.
  const answer = (/** @type {Answer} */ word) =>
    once(() => store.pending === 0 && change({ answer: [...rows.map(({ row }) => row), word] }));
  const picks = rows.map((row, place) =>
    button(`answer-${PLACES[place]}`, "This one", answer(PLACES[place]), {
      class: "primary",
      "aria-label": `This one: ${plainNameOf(row)}`,
    }),
  );
  const { lines, others } = question;
  const showsAll = isUnfolded("others");
  const label = `${showsAll ? "Hide" : "Show"} ${counted(others.length - FEW_OTHERS, "more column")}`;
  const toggle = () => look(unfolding("others", !showsAll));
  return h(
    "div",
    { class: "stack" },
    stop && h("p", { id: "settled", class: isReady ? "done" : "note" }, isReady && "Your list is ready. ", stop),
    h(
      "div",
      { class: "row spread" },
      h("h3", {}, `Question ${spec.said.answers.length + 1}: which would you rather have?`),
      h(
        "div",
        { class: "row" },
        spec.method === "robust" && button("answer-none", "None of these", answer("none")),
        button("answer-neither", "A toss-up", answer("neither")),
        button("answer-skip", "Skip", answer("skip")),
      ),
    ),
    sideBySide(rows, [...lines, ...(showsAll ? others : others.slice(0, FEW_OTHERS))], picks),
    hints.slice(0, 1).map(suspected),
    h("p", { class: "quiet small" }, "Know what you want? Click any value to set a limit, or to say how it counts."),
    others.length > FEW_OTHERS &&
      h("p", {}, button("others", label, toggle, { class: "plain quiet", "aria-expanded": showsAll })),
  );
}
