// No answer is lost, and nothing is claimed that did not happen.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";

import { Visit, sorted, suite } from "./harness.js";
import { taste } from "./states.js";

const { browser, desk, onPage } = await suite();
const ON_CARS = ["cars.csv", "--attrs", "high(mpg), high(horsepower), low(weight), high(year)"];
const saved = (name) => JSON.parse(readFileSync(join(desk.folder, name), "utf8"));

onPage(
  "a limit loses no answer, and the same command resumes with it",
  [...ON_CARS, "--save", "limit.json"],
  async (visit) => {
    for (let asked = 0; asked < 6; asked++) await visit.answer(taste);
    await visit.pick("#filter-column", "origin");
    await visit.pick("#filter-test", "=");
    await visit.type("#filter-value", "Japan");
    assert.equal(saved("limit.json").choices.length, 6);
    assert.match(await visit.text("#list"), /outside your limits still counts/);
    assert.deepEqual(sorted(desk.rowsOf(await visit.command())), sorted(await visit.list()));
    const again = await Visit.open(browser, await desk.serve(...ON_CARS, "--save", "limit.json"));
    assert.equal(await again.text(".desk"), await visit.text(".desk"));
    assert.match(await again.text("#remarks"), /Resumed with the limit origin = Japan/);
    await again.close();
  },
);

onPage("a stale tab is told so, changes nothing and catches up", [...ON_CARS, "--save", "tabs.json"], async (visit) => {
  const stale = await Visit.open(browser, visit.page.url());
  await stale.click("#tab-rows");
  await stale.page.waitForSelector(".rows .like");
  for (let asked = 0; asked < 3; asked++) await visit.answer(taste);
  await stale.click(".rows .like");
  assert.match(await stale.text("#status"), /Another tab/);
  assert.deepEqual([saved("tabs.json").choices.length, saved("tabs.json").like], [3, []]);
  assert.deepEqual(await stale.list(), await visit.list());

  await visit.click("#other");
  await visit.upload(desk.write("other.csv", "a,b\n1,2\n2,1\n"));
  await stale.click(".rows .like");
  assert.match(await stale.text("header"), /other.csv.*saved in tabs-2.json/);
  assert.deepEqual([(await stale.state()).spec.said.like, saved("tabs.json").choices.length], [[], 3]);
  await stale.close();
});

mkdirSync(join(desk.folder, "drive"));
onPage(
  "a failed save is shown as that, and the change is not made",
  [...ON_CARS, "--save", "drive/a.json"],
  async (visit) => {
    renameSync(join(desk.folder, "drive"), join(desk.folder, "unplugged"));
    await visit.answer(taste);
    assert.match(await visit.text("#status"), /could not be saved, so it was not done/);
    assert.match(await visit.text("#saving"), /could not be saved/);
    assert.match(await visit.text("#ways"), /Question 1/);
    await assert.rejects(desk.serve(...ON_CARS, "--save", "drive/a.json"), /folder does not exist/);
    renameSync(join(desk.folder, "unplugged"), join(desk.folder, "drive"));
    await visit.answer(taste);
    assert.match(await visit.text("#saving"), /answers are saved/);
    assert.equal(saved("drive/a.json").choices.length, 1);
  },
);

onPage(
  "the likely method asks, exports its list, and offers a way out of a conflict",
  [...ON_CARS, "--save", "likely.json"],
  async (visit) => {
    await visit.pick("#method", "likely");
    for (let asked = 0; asked < 2; asked++) await visit.answer((car) => car.year * 1000 + car.mpg);
    assert.deepEqual(sorted(desk.rowsOf(await visit.command())), sorted(await visit.list()));
    assert.deepEqual([saved("likely.json").version, saved("likely.json").answers.length], [1, 2]);

    await visit.click("#tab-rows");
    await visit.pick("#show", "all");
    await visit.type("#search", "chevelle malibu");
    await visit.click("#table-like-0");
    assert.match(await visit.text("#status"), /No preference fits/);
    await visit.click("#remedy");
    const { version, like, answers } = saved("likely.json");
    assert.deepEqual([await visit.page.inputValue("#method"), version, like, answers.length], ["robust", 4, [1], 2]);
  },
);

// Nearly every row of so wide a table is on the front, and learning from many marks takes minutes.
const names = Array.from({ length: 24 }, (_, at) => `c${at}`);
let seed = 1;
const lines = Array.from({ length: 12_000 }, () => names.map(() => (seed = (seed * 48271) % 2147483647) % 1000).join());
const WIDE = [
  desk.write("wide.csv", [names.join(), ...lines].join("\n")),
  "--attrs",
  names.map((name) => `high(${name})`).join(", "),
];
onPage("Cancel stops each method, and nothing changes", WIDE, async (visit) => {
  const before = await visit.state();
  for (const method of ["robust", "likely", "maximal"]) {
    const rows = [...Array(4000).keys()];
    const marks = rows.map((row) => (method === "robust" ? { answer: [row, row + 1, "first"] } : { like: row }));
    await visit.page.evaluate(async (all) => void (await import("./store.js")).change(...all), [{ method }, ...marks]);
    await visit.click("#cancel");
    assert.match(await visit.text("#status"), /That was stopped/, method);
    assert.deepEqual(await visit.state(), before);
  }
});
