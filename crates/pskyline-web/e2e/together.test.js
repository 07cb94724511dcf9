// Two people at one computer.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { Visit, sorted, suite } from "./harness.js";

const { browser, desk, onPage } = await suite();
const ON_CARS = ["cars.csv", "--attrs", "high(mpg), high(horsepower)"];
const FIRST = "<img src=x>.json";

onPage("the second person sees what suits both, after each answer", [...ON_CARS, "--save", FIRST], async (first) => {
  for (let asked = 0; asked < 8; asked++) await first.answer((car) => car.mpg);
  const before = readFileSync(join(desk.folder, FIRST), "utf8");

  const second = await Visit.open(browser, await desk.serve(...ON_CARS, "--others", FIRST));
  const guessed = await second.text("#joint");
  for (let asked = 0; asked < 8; asked++) await second.answer((car) => car.horsepower);
  assert.notEqual(await second.text("#joint"), guessed);
  assert.match(await second.text("#together"), /horsepower to you; mpg to <img src=x>/);
  assert.match(await second.text("#together"), /Own favourites: pontiac grand prix row 124 for you; .* for <img/);
  assert.equal(await second.page.locator("#together img").count(), 0);
  assert.deepEqual(sorted(desk.rowsOf(await second.command())), sorted(await second.list()));
  assert.equal(readFileSync(join(desk.folder, FIRST), "utf8"), before);
  await second.checkAccessibility();
  await second.close();
});

onPage(
  "the joint list is within both limits, and can be taken away",
  [...ON_CARS, "--save", "ana.json"],
  async (ana) => {
    const limit = async (visit, column, test, value) => {
      await visit.pick("#filter-column", column);
      await visit.pick("#filter-test", test);
      await visit.page.fill("#filter-value", value);
      await visit.click("#add-filter");
    };
    await limit(ana, "mpg", ">=", "30");
    const ben = await Visit.open(browser, await desk.serve(...ON_CARS, "--save", "ben.json", "--others", "ana.json"));
    await limit(ben, "horsepower", ">=", "80");
    const lines = await ben.page.locator("#joint tbody th").allInnerTexts();
    const values = lines.map((line) => line.match(/mpg ([\d.]+).*horsepower (\d+)/s).slice(1));
    assert.ok(values.length > 0 && values.every(([mpg, horsepower]) => mpg >= 30 && horsepower >= 80), lines.join());

    await limit(ben, "horsepower", ">=", "200");
    assert.match(await ben.text("#clash"), /your horsepower >= 200 and ana's mpg >= 30 clash/);
    const rows = await ben.page.$$eval("#joint tbody tr", (all) => all.map((own) => Number(own.dataset.row)));
    assert.equal(await ben.page.locator("#joint .breaks").count(), rows.length);
    await ben.checkAccessibility();
    await ben.click("#take-joint");
    assert.deepEqual(desk.rowsOf(await ben.text("#code-command")), sorted(rows));
    const csv = await ben.page.evaluate(async () => (await fetch(document.querySelector("#download").href)).text());
    assert.ok(csv.startsWith(`row,you,ana,breaks,`) && csv.includes(`\n${rows[0]},`), csv);
    await ben.close();
  },
);
