// How the page reads a table, and limits with more than one side.

import assert from "node:assert/strict";

import { sorted, suite } from "./harness.js";

const { desk, onPage } = await suite();

const SCREENS = desk.write("screens.csv", "name,panel,price\nAlba,QD-OLED,9\nBora,IPS,5\nCira,TN,2\nDuna,VA,3\n");
const TENTS = desk.write("tents.csv", "Feature,Alpine,Basin,Canyon\nPrice,310,180,340\nMass,1.4,2.2,2.5\n");

onPage("a limit can be widened with or", [SCREENS, "--attrs", "low(price)"], async (visit) => {
  await visit.pick("#filter-column", "panel");
  await visit.pick("#filter-test", "contains");
  await visit.type("#filter-value", "OLED");
  assert.deepEqual(await visit.list(), [1]);
  await visit.pick("#filter-column", "panel");
  await visit.pick("#filter-test", "not contains");
  await visit.page.fill("#filter-value", "N");
  await visit.click("#widen-filter");
  assert.match(await visit.command(), /--where 'panel contains OLED or panel not contains N'/);
  assert.deepEqual(await visit.list(), [4]);
});

onPage("the alternatives may be columns", [TENTS, "--transpose", "--attrs", "low(Price), low(Mass)"], async (visit) => {
  assert.match(await visit.text("#list"), /Basin/);
  assert.deepEqual(sorted(desk.rowsOf(await visit.command())), sorted(await visit.list()));
});

const PARCELS = desk.write("parcels.csv", "name,kg\nAlba,1.250\nBora,2\nCira,3\n");
onPage("a decimal mark can be set, and cleared", [PARCELS, "--attrs", "high(kg)", "--na", "x"], async (visit) => {
  assert.deepEqual(await visit.list(), [3]);
  await visit.click("#show-reading");
  await visit.pick("#flag-decimal", ",");
  assert.deepEqual(await visit.list(), [1]);
  assert.match(await visit.text("dialog"), /“x” is missing/);
  await visit.click("#flag-none");
  assert.deepEqual([await visit.list(), (await visit.state()).spec.reading.na], [[3], []]);
});
