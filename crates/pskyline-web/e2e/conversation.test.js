// Saying what one knows, beside the questions.

import assert from "node:assert/strict";

import { suite } from "./harness.js";

const { onPage } = await suite();
const ON_CARS = ["cars.csv", "--attrs", "high(mpg), high(horsepower), low(weight), origin"];

onPage("a cell on show offers a limit, which is listed and taken back", ON_CARS, async (visit) => {
  const weight = await visit.text("#cell-2-0");
  await visit.page.click("#cell-2-0");
  await visit.page.waitForSelector("#offers");
  await visit.checkAccessibility();
  await visit.click("#offers >> text=No more than this");
  assert.deepEqual((await visit.state()).spec.limits, [`weight <= ${weight}`]);
  const shown = await visit.page.locator("[id^=cell-2-]").allInnerTexts();
  assert.ok(shown.length > 1 && shown.every((own) => Number(own) <= Number(weight)));

  const origin = await visit.text("#cell-3-0");
  await visit.page.click("#cell-3-0");
  await visit.click("#offers >> text=Not this");
  assert.ok(!(await visit.page.locator("[id^=cell-3-]").allInnerTexts()).includes(origin));

  await visit.click("#said");
  await visit.click("#back-0");
  assert.deepEqual((await visit.state()).spec.limits, [`origin != ${origin}`]);
});

onPage("four rows are shown where they fit, and an answer is about those on show", ON_CARS, async (visit) => {
  await visit.click("#answer-fourth");
  await visit.page.setViewportSize({ width: 330, height: 700 });
  await visit.click("#tab-compare");
  await visit.click("#answer-none");
  const { spec, result } = await visit.state();
  const { answers } = spec.said;
  assert.equal(result.question.rows.length, 2, "the next question is chosen for the room that there is");
  assert.deepEqual(
    answers.map((own) => [own.length - 1, own.at(-1)]),
    [
      [4, "fourth"],
      [2, "none"],
    ],
  );
});

onPage("a limit that leaves no row is not applied, and the closest is named", ON_CARS, async (visit) => {
  await visit.pick("#filter-column", "weight");
  await visit.type("#filter-value", "1000");
  assert.match(
    await visit.text("[role=alert]"),
    /not applied\. The closest is datsun 1200 \(row \d+\), whose weight is 1613/,
  );
  assert.deepEqual((await visit.state()).spec.limits, []);
});
