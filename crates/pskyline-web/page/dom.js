// Builds elements. Text always goes in as text nodes, and never as markup.

/** @typedef {Node | string | number | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

// Removing a field that has the focus fires its events, though nobody has finished typing.
let isRedrawing = false;

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, String(value));
    else if (name.startsWith("aria-") && value != null) element.setAttribute(name, String(value));
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children.flat()) {
    if (child != null && child !== false) element.append(typeof child === "number" ? count(child) : child);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * An `id` lets the focus come back to a control after it is drawn again.
 * @param {string} id
 * @param {Child | Child[]} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {Attributes} [attributes]
 */
export function button(id, label, onclick, attributes = {}) {
  return h("button", { id, type: "button", onclick, ...attributes }, label);
}

/**
 * @param {string} id
 * @param {string} label
 * @param {[string, string][]} options each value and its text
 * @param {string} chosen
 * @param {(value: string) => unknown} change
 */
export function select(id, label, options, chosen, change) {
  const each = options.map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  return h("select", { id, "aria-label": label, onchange: (event) => change(event.target.value) }, each);
}

/**
 * @param {string} id
 * @param {string} label
 * @param {string} value
 * @param {(value: string) => unknown} change
 * @param {Attributes} [attributes]
 */
export function field(id, label, value, change, attributes = {}) {
  const commit = (/** @type {{ target: HTMLInputElement }} */ { target }) => {
    if (isRedrawing || target.value === target.defaultValue) return;
    target.defaultValue = target.value;
    change(target.value.trim());
  };
  // The browser has no change to report of text that was typed before the page was drawn again.
  const onkeydown = (/** @type {any} */ event) => event.key === "Enter" && commit(event);
  const handlers = { onchange: commit, onblur: commit, onkeydown };
  return h("input", { id, "aria-label": label, value, autocomplete: "off", ...handlers, ...attributes });
}

/**
 * For a button that gives way to another in its place, on which a double click must not go on.
 * @param {() => unknown} act
 */
export const once = (act) => (/** @type {MouseEvent} */ event) => event.detail > 1 || act();

/** Replaces parts of the page, and keeps the focus, the scrolling and what is being typed. @param {() => void} draw */
export function redraw(draw) {
  const focused = document.activeElement;
  const home = focused?.closest("section[id]")?.id;
  const selector = "input[id]:not([type=range], [type=checkbox], [type=file]), textarea[id]";
  const fields = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(selector)]);
  const typed = fields.filter((own) => own === focused || own.value !== own.defaultValue);
  const scrolled = [...document.querySelectorAll(".scroll[id]")].map((own) => [own.id, own.scrollLeft, own.scrollTop]);
  isRedrawing = true;
  try {
    draw();
  } finally {
    isRedrawing = false;
  }
  scrolled.forEach(([id, left, top]) => document.getElementById(String(id))?.scrollTo(Number(left), Number(top)));
  if (focused?.id) document.getElementById(focused.id)?.focus({ preventScroll: true });
  // If the control has gone, the keyboard goes on from its card, and not from the top of the page.
  if (home && document.activeElement === document.body) document.getElementById(home)?.focus({ preventScroll: true });
  for (const { id, value, defaultValue, selectionStart, selectionEnd, isConnected } of typed) {
    const next = /** @type {HTMLInputElement | null} */ (document.getElementById(id));
    if (!next || isConnected) continue;
    if (value !== defaultValue) next.value = value;
    if (selectionStart != null) next.setSelectionRange(selectionStart, selectionEnd);
  }
}

/**
 * @param {string} id
 * @param {Child | Child[]} title
 * @param {...(Child | Child[])} children
 */
export function card(id, title, ...children) {
  return h(
    "section",
    { id, class: "card", tabindex: "-1", "aria-labelledby": `${id}-title` },
    h("h2", { id: `${id}-title` }, title),
    ...children,
  );
}

/**
 * Lets `element` be dragged onto a `dropTarget` of the same `kind`.
 * @param {HTMLElement} element
 * @param {string} kind
 * @param {number} index
 */
export function draggable(element, kind, index) {
  element.draggable = true;
  element.addEventListener("dragstart", (event) => {
    event.stopPropagation();
    event.dataTransfer?.setData(kind, String(index));
  });
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {string} kind
 * @param {(index: number) => unknown} drop
 */
export function dropTarget(element, kind, drop) {
  element.addEventListener("dragover", (event) => event.dataTransfer?.types.includes(kind) && event.preventDefault());
  element.addEventListener("drop", (event) => {
    const index = event.dataTransfer?.getData(kind);
    if (index) drop(Number(index));
  });
  return element;
}

/** @param {number} number */
export const count = (number) => number.toLocaleString("en");

/** @param {number} number @param {string} noun */
export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
