import { button } from "../dom.js";
import { mark } from "../store.js";

/**
 * The buttons that like and dislike a row.
 * @param {string} id
 * @param {Choice} choice
 * @param {number} row
 * @param {() => void} [after] with it, the buttons are labelled in words
 */
export function markButtons(id, choice, row, after) {
  return /** @type {const} */ ([
    ["like", "♥", "Like"],
    ["dislike", "✕", "Dislike"],
  ]).map(([kind, sign, word]) =>
    button(`${id}-${kind}-${row}`, after ? `${sign} ${word}` : sign, () => mark(row, kind).then(after), {
      class: after ? kind : `icon ${kind}`,
      title: word,
      "aria-label": `${word} row ${row + 1}`,
      "aria-pressed": choice[kind].includes(row),
    }),
  );
}
