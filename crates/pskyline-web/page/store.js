// The server keeps what the person has said. This holds its last answer, and what is only a matter
// of view.

const KEPT = "pskyline-view";

export const store = {
  /** @type {State | null} */
  state: null,
  /** @type {string | null} */
  error: null,
  /** Requests that are under way or waiting. */
  pending: 0,
  onChange: () => {},
  onBusy: () => {},
};

export const view = {
  way: "compare",
  plot: "scatter",
  axes: ["", ""],
  rows: { show: "front", sort: -1, descending: false, offset: 0, search: "" },
  isStarting: false,
  dialect: "duckdb",
};

// A page inside a notebook may be denied storage.
try {
  Object.assign(view, JSON.parse(sessionStorage.getItem(KEPT) ?? "{}"));
  addEventListener("pagehide", () => sessionStorage.setItem(KEPT, JSON.stringify(view)));
} catch {
  view.isStarting = false;
}

/** @param {Partial<typeof view>} change */
export function look(change) {
  Object.assign(view, change);
  store.onChange();
}

/** @param {string} path @param {RequestInit} [options] */
export async function request(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("pskyline is no longer running. Start it again, and open the address that it prints.");
  });
  if (!response.ok) throw new Error(await response.text());
  const body = await response.json();
  if (body.refused) throw new Error(body.refused);
  return body;
}

/** @param {unknown} error */
export function fail(error) {
  store.error = error instanceof Error ? error.message : String(error);
  store.onChange();
}

let queue = Promise.resolve(true);

/**
 * Changes go one at a time, each built on the result of the last.
 * @param {() => Promise<State>} send
 */
function enqueue(send) {
  store.pending += 1;
  store.onBusy();
  queue = queue.then(async () => {
    store.error = null;
    try {
      store.state = await send();
    } catch (error) {
      store.error = error instanceof Error ? error.message : String(error);
    }
    store.pending -= 1;
    store.onChange();
    return store.error === null;
  });
  return queue;
}

export const load = () => enqueue(() => request("state"));

/** @param {string} path @param {BodyInit} [body] */
export const post = (path, body) => enqueue(() => request(path, { method: "POST", body }));

export const cancel = () => request("cancel", { method: "POST" }).catch(fail);

/** @param {(choice: Choice) => unknown} edit */
export function change(edit) {
  return enqueue(() => {
    const choice = structuredClone(/** @type {State} */ (store.state).choice);
    edit(choice);
    return request("choice", { method: "POST", body: JSON.stringify(choice) });
  });
}

/**
 * Gives `row` this mark, or takes it away if it has it.
 * @param {number} row
 * @param {"like" | "dislike"} kind
 */
export function mark(row, kind) {
  return change((choice) => {
    const hasIt = choice[kind].includes(row);
    choice.like = choice.like.filter((other) => other !== row);
    choice.dislike = choice.dislike.filter((other) => other !== row);
    if (!hasIt) choice[kind].push(row);
    choice.hand = null;
  });
}

/** @param {File} file */
export async function upload(file) {
  const limit = store.state?.uploadLimit ?? 0;
  if (file.size > limit) return fail(`The limit is ${limit / 1e6} MB. Open a larger file with: pskyline serve FILE`);
  if (await post(`upload?name=${encodeURIComponent(file.name)}`, file)) look({ isStarting: false });
}
