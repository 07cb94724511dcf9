import { button, draggable, dropTarget, h } from "../dom.js";

/**
 * Words to put in order, best first, by dragging or with buttons.
 * @param {string} id
 * @param {string[]} words
 * @param {(words: string[]) => unknown} reorder
 */
export function wordOrder(id, words, reorder) {
  /** @param {number} from @param {number} to */
  const move = (from, to) =>
    to >= 0 && to < words.length && reorder(words.toSpliced(from, 1).toSpliced(to, 0, words[from]));
  const item = (/** @type {string} */ word, /** @type {number} */ at) => {
    const up = button(`${id}-up-${encodeURIComponent(word)}`, "↑", () => move(at, at - 1), {
      class: "icon",
      "aria-label": `Move ${word} up`,
    });
    const down = button(`${id}-down-${encodeURIComponent(word)}`, "↓", () => move(at, at + 1), {
      class: "icon",
      "aria-label": `Move ${word} down`,
    });
    const element = h("li", { class: "chip" }, h("span", { class: "name" }, `${at + 1}. ${word}`), up, down);
    return dropTarget(draggable(element, id, at), id, (from) => move(from, at));
  };
  return h("ol", { class: "words", "aria-label": "Best first" }, words.map(item));
}
