// The server keeps what the person has said. This holds its last answer, and what is only a matter
// of view.

const KEPT = "pskyline-view";

export const store = {
  /** @type {State | null} */
  state: null,
  /** @type {string | null} */
  error: null,
  /** What would get the refused change through. @type {{ method: string, apply: () => unknown } | null} */
  remedy: null,
  /** How often the state has changed behind this tab's back. */
  epoch: 0,
  /** Requests that are under way or waiting. */
  pending: 0,
  /** How many rows of a question fit, so that the next one is chosen for so many. */
  room: 4,
  onChange: () => {},
  onBusy: () => {},
};

export const view = {
  way: "compare",
  plot: "scatter",
  axes: ["", ""],
  rows: { show: "front", sort: -1, descending: false, offset: 0, search: "" },
  /** The limit that is being put together, and the one that is being edited. */
  limit: { column: "", test: "", edited: "" },
  isStarting: false,
  shell: navigator.userAgent.includes("Windows") ? "PowerShell" : "sh",
  dialect: "duckdb",
  /** The ids of the folds that are open. @type {string[]} */
  unfolded: [],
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

/** @param {string} id */
export const isUnfolded = (id) => view.unfolded.includes(id);

/** The change of view that opens or closes a fold. @param {string} id @param {boolean} isOpen */
export const unfolding = (id, isOpen) => ({
  unfolded: [...view.unfolded.filter((own) => own !== id), ...(isOpen ? [id] : [])],
});

/** The attributes of a `details` that stays as it is when the page is drawn again. @param {string} id */
export const fold = (id) => ({
  open: isUnfolded(id),
  ontoggle: (/** @type {any} */ event) => Object.assign(view, unfolding(id, event.target.open)),
});

/** The server lets the browser fetch pictures only under this query. */
export const showsPictures = location.search === "?pictures";

/** Every request names the state that this tab shows. @param {string} path @param {Record<string, string>} [query] */
export function address(path, query) {
  const tab = { version: String(store.state?.status.version ?? 0), room: String(store.room) };
  return `api/${path}?${new URLSearchParams({ ...query, ...tab })}`;
}

/** Takes up a state that this tab did not ask for, and says whether that is news. @param {State} state */
function catchUp(state) {
  const isNews = store.state != null && state.status.version > store.state.status.version;
  if (isNews) store.epoch += 1;
  if (isNews || !store.state || state.status.version === store.state.status.version) store.state = state;
  return isNews;
}

/** @param {string} path @param {Record<string, string>} [query] @param {RequestInit} [options] */
export async function request(path, query, options) {
  const response = await fetch(address(path, query), options).catch(() => {
    throw new Error("pskyline is no longer running. Start it again, and open the address that it prints.");
  });
  if (!response.ok) throw new Error(await response.text());
  const body = await response.json();
  if (!body.refusal) return body;
  catchUp(body.state);
  throw new Error(body.refusal.message, { cause: body.refusal });
}

/** @param {unknown} error */
export function fail(error) {
  store.error = error instanceof Error ? error.message : String(error);
  store.onChange();
}

let queue = Promise.resolve(true);

/**
 * Requests go one at a time, each built on the result of the last.
 * @template T
 * @param {() => Promise<T>} send
 */
function enqueue(send) {
  const { epoch } = store;
  store.pending += 1;
  store.onBusy();
  queue = queue.then(async () => {
    // What was clicked before the tab caught up may mean other rows now.
    if (epoch === store.epoch) {
      store.error = store.remedy = null;
      await send().catch((error) => (store.error = error.message));
    } else {
      store.error = "Another tab changed things, so that was not done. This tab has now caught up.";
    }
    store.pending -= 1;
    store.onChange();
    return store.error === null;
  });
  return queue;
}

/**
 * Asks about the state without changing it, once the changes before are made.
 * @param {string} path @param {Record<string, string>} query @param {(answer: any) => unknown} use
 */
export const consult = (path, query, use) =>
  (queue = queue.then(() => request(path, query).then(use).catch(fail)).then(() => true));

export const load = () =>
  enqueue(async () => {
    if (catchUp(await request("state"))) throw new Error("Another tab changed things. This tab has now caught up.");
  });

/** @param {string} path @param {Record<string, string>} [query] @param {BodyInit} [body] */
export const post = (path, query, body) =>
  enqueue(async () => (store.state = await request(path, query, { method: "POST", body })));

export const cancel = () => request("cancel", {}, { method: "POST" }).catch(fail);

/** They are made together or not at all, and undone as one. @param {...Change} changes */
export function change(...changes) {
  return enqueue(async () => {
    const sent = request("changes", {}, { method: "POST", body: JSON.stringify(changes) });
    store.state = await sent.catch((error) => {
      const method = error.cause?.method;
      const wanted = changes.findLast((own) => "method" in own)?.method ?? store.state?.spec.method;
      if (method && method !== wanted) store.remedy = { method, apply: () => change(...changes, { method }) };
      throw error;
    });
  });
}

/** @param {File} file */
export async function upload(file) {
  const limit = store.state?.uploadLimit ?? 0;
  if (file.size > limit) return fail(`The limit is ${limit / 1e6} MB. Open a larger file with: pskyline serve FILE`);
  if (await post("upload", { name: file.name }, file)) look({ isStarting: false });
}
