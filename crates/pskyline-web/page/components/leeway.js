import { h } from "../dom.js";

const percent = (/** @type {number} */ share) => `${Math.round(100 * share)}%`;

/** @param {Leeway} leeway */
function line({ name, now, shares: [least, most], rivals: [below, above] }) {
  const range =
    below && above
      ? `${percent(least)} to ${percent(most)}`
      : below
        ? `${percent(least)} or more`
        : above
          ? `up to ${percent(most)}`
          : "any share";
  const others = [below && `With less, ${below} leads.`, above && `With more, ${above} leads.`]
    .filter(Boolean)
    .join(" ");
  return h(
    "li",
    { class: "leeway" },
    h("span", { class: "name" }, name),
    h("span", { class: "span", "--from": least, "--to": most, "--now": now }),
    h("span", {}, range, h("small", { class: "quiet" }, ` (now ${percent(now)})`)),
    others && h("small", { class: "quiet" }, others),
  );
}

/** How far each weight could move, by itself, with this row in the lead. @param {Leeway[]} all */
export function leeway(all) {
  const leads = all.some(({ now, shares }) => shares[0] <= now && now <= shares[1]);
  return h(
    "div",
    { id: "leeway", class: "stack" },
    h("h3", {}, leads ? "It leads while one weight moves this far" : "What would put it in the lead"),
    all.length > 0
      ? h("ul", { class: "stack" }, all.map(line))
      : h("p", { class: "quiet" }, "No change of one weight alone."),
  );
}
