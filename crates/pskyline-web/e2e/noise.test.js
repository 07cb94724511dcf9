// Rows that are repeats of each other.

import assert from "node:assert/strict";

import { Visit, sorted, suite } from "./harness.js";

const { browser, desk, onPage } = await suite();
const RUNS = [
  ["Alba", [91, 88, 93], [5, 5.2, 5.1]],
  ["Bora", [90.5, 88.6, 92.1], [7, 7.3, 6.8]],
  ["Cira", [70, 67.5, 72], [1, 1.1, 0.9]],
  ["Duna", [60, 57.1, 62.4], [9, 9.1, 8.8]],
].flatMap(([name, scores, times]) => scores.map((score, seed) => `${name},${seed},${score},${times[seed]}\n`));
desk.write("runs.csv", `model,seed,accuracy,seconds\n${RUNS.join("")}`);
const ON_RUNS = ["runs.csv", "--attrs", "high(accuracy), low(seconds)", "--save", "runs.json"];

onPage("repeats are summed up, drawn with bars, asked about and resumed", ON_RUNS, async (visit) => {
  await visit.pick("#per", "model");
  await visit.pick("#across", "seed");
  assert.deepEqual(sorted(await visit.list()), [1, 4, 7]);
  assert.deepEqual(sorted(desk.rowsOf(await visit.command())), [1, 4, 7]);
  assert.match(await visit.text("#list"), /true values.*Bora.*mean\(accuracy\) 90\.4 ± /s);
  assert.equal(await visit.page.locator(".plot path.bar").count(), 4);
  assert.equal(await visit.page.locator(".plot circle.doubtful").count(), 1);
  assert.match(await visit.text("#ways"), /mean\(seconds\).* ± /s);

  await visit.answer(() => 0);
  assert.deepEqual(sorted(desk.rowsOf(await visit.command())), sorted(await visit.list()));
  const again = await Visit.open(browser, await desk.serve(...ON_RUNS));
  assert.equal(await again.text(".desk"), await visit.text(".desk"));
  assert.match(await again.text("#remarks"), /Resumed with repeats of each model/);
  await again.close();

  assert.doesNotMatch(await visit.text("#list"), /row \d/);
  await visit.pick("#way-3-summary", "median");
  await visit.wish({ seconds: "open" });
  await visit.wish({ seconds: "low" });
  assert.match(await visit.command(), /low\(median\(seconds\)\)/);
  assert.equal(await visit.page.locator("#term-1").count(), 0);

  await visit.checkAccessibility();
  await visit.click("#tab-rows");
  await visit.page.waitForSelector(".rows tbody tr");
  assert.match(await visit.text(".rows"), /Alba.*90\.6667.*\(varies\)/);
});
