// What the server refuses. Every request goes to the server that the test starts.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { after, test } from "node:test";

import { Desk } from "./harness.js";

const desk = new Desk();
after(() => desk.clear());
const { port, pathname: root } = new URL(await desk.serve("cars.csv"));

/** `path` is sent as it stands. */
function send(path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request({ host: "127.0.0.1", port, path, agent: false, ...options }, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join("") });
    });
    sent.on("error", reject).end(body);
  });
}

test("the whole address serves the table, under a strict policy", async () => {
  const { status, headers, text } = await send(`${root}api/state`);
  assert.equal(status, 200);
  assert.match(text, /horsepower/);
  assert.match(headers["content-security-policy"], /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/);
  assert.doesNotMatch(headers["content-security-policy"], /unsafe|http/);
});

test("nothing is served without the secret, which is new each time", async () => {
  const other = new URL(await desk.serve()).pathname;
  for (const start of ["/", other, `${root.slice(0, -2)}/`, `${root.slice(0, -1)}0/`]) {
    for (const path of ["", "api/state", "api/list.csv"]) assert.equal((await send(start + path)).status, 403);
  }
});

test("a foreign Host or Origin is refused", async () => {
  for (const headers of [
    { host: `example.test:${port}` },
    { origin: "http://example.test" },
    { origin: "null" },
    { origin: "http://127.0.0.1" },
  ]) {
    assert.equal((await send(`${root}api/state`, { headers })).status, 403);
    assert.equal((await send(`${root}api/undo`, { headers, method: "POST" })).status, 403);
  }
});

test("it listens on loopback only", () => {
  const ending = `:${Number(port).toString(16).toUpperCase().padStart(4, "0")}`;
  const sockets = readFileSync("/proc/net/tcp", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const listening = sockets.filter(([, local, , state]) => state === "0A" && local.endsWith(ending));
  assert.deepEqual(
    listening.map(([, local]) => local),
    [`0100007F${ending}`],
  );
});

test("no request can name a file on disk", async () => {
  const own = desk.write("private.csv", "hidden,b\n1,2\n");
  for (const path of ["private.csv", "../private.csv", "%2e%2e/private.csv", own, encodeURIComponent(own)]) {
    assert.equal((await send(root + path)).status, 404);
  }
  const { text } = await send(`${root}api/upload?version=1&name=${encodeURIComponent(own)}`, {
    method: "POST",
    body: "sent,b\n1,2\n",
  });
  assert.equal(JSON.parse(text).source.columns[0].name, "sent");
});

test("an upload past the stated limit is refused", async () => {
  const before = JSON.parse((await send(`${root}api/state`)).text);
  const { status } = await send(`${root}api/upload?version=2&name=large.csv`, {
    method: "POST",
    body: Buffer.alloc(before.uploadLimit + 1, "1\n"),
  });
  assert.equal(status, 413);
  assert.equal(JSON.parse((await send(`${root}api/state`)).text).status.version, before.status.version);
});

test("a change that makes no sense is refused, and changes nothing", async () => {
  const before = JSON.parse((await send(`${root}api/state`)).text);
  const wishes = before.source.columns.slice(-2).map(({ term }) => ({ term, way: "high", values: [], within: "" }));
  for (const change of [
    { like: 1e9 },
    { answer: [0, 0, "first"] },
    { takeBack: 0 },
    { arrange: { tiers: [[7]] } },
    { arrange: { weights: [1] } },
    { path: "cars.csv" },
  ]) {
    const { text } = await send(`${root}api/changes?version=${before.status.version}`, {
      method: "POST",
      body: JSON.stringify([{ attributes: wishes }, change]),
    });
    assert.doesNotMatch(JSON.parse(text).refusal?.message, /Another tab/, JSON.stringify(change));
  }
  assert.equal(JSON.parse((await send(`${root}api/state`)).text).status.version, before.status.version);
});
