// The controls do what a hand on a mouse and a keyboard means by them.

import assert from "node:assert/strict";
import { join } from "node:path";

import { sorted, suite } from "./harness.js";
import { taste } from "./states.js";

const { desk, onPage } = await suite();
const ON_CARS = ["cars.csv", "--attrs", "high(mpg), high(horsepower), low(weight), high(year)"];
const LAPTOPS = desk.write(
  "laptops.csv",
  `name,price,storage,maker
Alba,900,512 GB NVME SSD,"Smith, Jones"
Bora,700,256 GB SSD,Acme
Cira,1200,1 TB NVME SSD,Acme
Duna,1000,512 GB SSD,"Smith, Jones"
`,
);

onPage("a double click answers one question, however soon the next one comes", ON_CARS, async (visit) => {
  const answers = async () => (await visit.state()).spec.said.answers.length;
  await visit.page.dblclick("#answer-skip");
  await visit.idle();
  assert.equal(await answers(), 1);

  await visit.page.hover("#answer-skip");
  for (const clickCount of [1, 2]) {
    await visit.page.mouse.down({ clickCount });
    await visit.page.mouse.up({ clickCount });
    await visit.idle();
  }
  assert.equal(await answers(), 2);
});

onPage("typing goes on where it was when an update arrives", ON_CARS, async (visit) => {
  await visit.wish({ weight: "around" });
  for (const selector of ["#filter-value", "role=textbox[name='Ideal weight']"]) {
    const held = new Promise((hold) => visit.page.route("**/changes?*", hold, { times: 1 }));
    await visit.page.click("#answer-first");
    await visit.page.fill(selector, "");
    await visit.page.keyboard.type("2");
    await (await held).continue();
    await visit.idle();
    await visit.page.keyboard.type("50");
    assert.equal(await visit.page.inputValue(selector), "250");
  }
  await visit.page.keyboard.press("Enter");
  await visit.idle();
  assert.match((await visit.state()).spec.attributes, /around\(weight, 250\)/);
});

onPage("arranging leaves a direction to be found out", ["cars.csv", "--attrs", "high(mpg), weight"], async (visit) => {
  for (let asked = 0; asked < 6; asked++) await visit.answer((car) => -car.weight);
  await visit.click("#tab-arrange");
  await visit.click("#by-priorities");
  await visit.click("#lower-0");
  assert.equal(await visit.page.inputValue("role=combobox[name='Which weight is better']"), "open");
  assert.equal(await visit.expression(), "low(weight) & high(mpg)");
});

onPage("arranging keeps a nest, and can move it and what is in it", ON_CARS, async (visit) => {
  await visit.click("#tab-arrange");
  await visit.type("#expression-text", "((high(mpg) & high(horsepower)) * low(weight)) & high(year)");
  await visit.click("#raise-3");
  assert.equal(await visit.expression(), "(high(mpg) & high(horsepower)) * low(weight) * high(year)");
  await visit.click("#lower-0");
  await visit.click("#lower-2");
  assert.equal(await visit.expression(), "(high(horsepower) * high(mpg) * high(year)) & low(weight)");
  await visit.checkAccessibility();
});

onPage("a later answer puts an arrangement aside, and does not lose it", ON_CARS, async (visit) => {
  const expression = "high(year) & (high(horsepower) * high(mpg) * low(weight))";
  await visit.type("#expression-text", expression);
  await visit.answer(taste);
  assert.notEqual(await visit.expression(), expression);
  await visit.click("#rehand");
  assert.equal(await visit.expression(), expression);
});

onPage("a limit is edited in its place", [LAPTOPS, "--attrs", "high(price)"], async (visit) => {
  await visit.type("#filter-value", "950");
  assert.deepEqual(await visit.list(), [1]);
  await visit.click("#edit-0");
  await visit.checkAccessibility();
  await visit.type("#edited-limit", "prise <= 1000");
  assert.match(await visit.text("#status"), /no column "prise"/);
  await visit.type("#edited-limit", "price <= 10");
  assert.match(await visit.text("#status"), /no row meets price <= 10, so it is not applied. The closest is/);
  await visit.type("#edited-limit", "price <= 1000");
  assert.deepEqual([(await visit.state()).spec.limits, await visit.list()], [["price <= 1000"], [4]]);
});

onPage("the number in a text can count and be limited", [LAPTOPS, "--attrs", "low(price)"], async (visit) => {
  await visit.wish({ storage: "high" });
  assert.equal(await visit.expression(), "low(price) * high(number(storage))");
  assert.deepEqual(sorted(await visit.list()), [1, 2, 3]);
  await visit.pick("#filter-column", "storage");
  await visit.pick("#filter-test", ">=");
  await visit.type("#filter-value", "1 TB");
  assert.deepEqual(await visit.list(), [3]);
});

onPage("the words of a column are there to pick", [LAPTOPS, "--attrs", "low(price)"], async (visit) => {
  await visit.pick("#filter-column", "maker");
  const words = await visit.page.$eval("#filter-value", ({ list }) => [...list.options].map((own) => own.value));
  assert.deepEqual(words, ["Acme", "Smith, Jones"]);
  await visit.type("#filter-value", words[1]);
  assert.deepEqual(await visit.list(), [1]);
});

onPage("another sheet of a workbook goes on from the same marks", [], async (visit) => {
  await visit.upload(join(import.meta.dirname, "two-sheets.xlsx"));
  await visit.wish({ price: "low", lumen: "high" });
  await visit.click("#tab-rows");
  await visit.click("#table-like-0");
  await visit.pick("#sheet", "May");
  assert.match(await visit.text("header"), /4 rows/);
  assert.match(await visit.text("#entries"), /♥ Alba row 3/);
  assert.match(await visit.command(), /--sheet May/);
});

onPage("a file that is dropped on the page is opened", [], async (visit) => {
  const session = await visit.page.context().newCDPSession(visit.page);
  const { x, y } = await visit.page.locator(".drop").boundingBox();
  const data = { items: [], files: [LAPTOPS], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: x + 20, y: y + 20, data });
  await visit.page.waitForSelector("#accept");
  assert.match(await visit.text("header"), /laptops.csv · 4 rows/);
});

onPage("what is taken away has the click that came just before", ON_CARS, async (visit) => {
  const held = new Promise((hold) => visit.page.route("**/changes?*", hold, { times: 1 }));
  await visit.page.click("#answer-first");
  await visit.page.click("#take");
  await (await held).continue();
  assert.match(await visit.text("#code-command"), /--best-of( \d+){4}/);
  await visit.page.selectOption("#shell", "PowerShell");
  assert.match(await visit.text("#code-command"), /^pskyline learn 'cars.csv' /);
});
