import { button } from "../dom.js";
import { change } from "../store.js";

/**
 * The buttons that like and dislike a row.
 * @param {string} id
 * @param {Spec} spec
 * @param {number} row
 * @param {() => void} [after] with it, the buttons are labelled in words
 */
export function markButtons(id, spec, row, after) {
  const mark = (/** @type {"like" | "dislike"} */ kind) =>
    change({ unmark: row }, ...(spec.said[kind].includes(row) ? [] : [{ [kind]: row }]));
  return /** @type {const} */ ([
    ["like", "♥", "Like"],
    ["dislike", "✕", "Dislike"],
  ]).map(([kind, sign, word]) =>
    button(`${id}-${kind}-${row}`, after ? `${sign} ${word}` : sign, () => mark(kind).then(after), {
      class: after ? kind : `icon ${kind}`,
      title: word,
      "aria-label": `${word} row ${row + 1}`,
      "aria-pressed": spec.said[kind].includes(row),
    }),
  );
}
