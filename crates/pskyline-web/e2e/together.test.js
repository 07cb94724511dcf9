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
