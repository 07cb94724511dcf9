// node e2e/benchmark.js [diamonds.csv]: the time from a click to the updated list, in the browser.

import { resolve } from "node:path";

import { Desk, Visit, launch } from "./harness.js";

/** A million rows of eight independent columns, the same each time. */
function millionRows() {
  let state = 1;
  const cell = () => ((state = (state * 48271) % 2147483647) / 2147483647).toFixed(6);
  const rows = Array.from({ length: 1e6 }, () => Array.from({ length: 8 }, cell).join(","));
  return `${[..."abcdefgh"].join(",")}\n${rows.join("\n")}\n`;
}

/** Clicks or sets a control, and gives the seconds until the new list has been painted. */
function timed(visit, selector, value) {
  const act = async (control, value) => {
    const changed = new Promise((done) =>
      new MutationObserver(done).observe(document.body, { attributeFilter: ["data-version"] }),
    );
    const [start, version] = [performance.now(), document.body.dataset.version];
    if (value === undefined) control.click();
    else Object.assign(control, { value }).dispatchEvent(new Event("change"));
    await changed;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    if (document.body.dataset.version === version) throw new Error(document.getElementById("status").innerText);
    return (performance.now() - start) / 1000;
  };
  return visit.page.locator(selector).first().evaluate(act, value);
}

async function measure(visit, name, limit) {
  const report = async (action, times, step) => {
    const waits = [];
    for (let at = 0; at < times; at++) waits.push(await step(at));
    const [median, slowest] = [waits.toSorted((a, b) => a - b)[times >> 1], Math.max(...waits)];
    console.log(
      `| ${name} | ${action} | ${median.toFixed(2)} s | ${slowest.toFixed(2)} s |`,
      slowest < limit ? "met |" : "MISSED |",
    );
  };
  await report("turn a column round", 4, (at) => timed(visit, ".counts select", at % 2 ? "high" : "low"));
  await report("answer a question", 9, (at) => timed(visit, at % 3 ? "#answer-first" : "#answer-second"));
  await visit.click("#tab-rows");
  const like = async () => {
    await visit.page.waitForLoadState("networkidle");
    await visit.page.waitForTimeout(1000);
    return timed(visit, ".rows .like[aria-pressed=false]");
  };
  await report("like a row", 3, like);
  await visit.click("#tab-arrange");
  await visit.click("#by-weights");
  await report("move a weight", 3, (at) => timed(visit, `#weight-${at}`, "80"));
  await visit.click("#by-priorities");
  await report("move a priority", 3, (at) => timed(visit, `#raise-${at + 1}`));
  await report("undo", 3, () => timed(visit, "#undo"));
}

const [browser, desk] = [await launch(), new Desk()];
try {
  const diamonds =
    'high(carat), low(price), order(cut, Ideal, Premium, "Very Good", Good, Fair), ' +
    "order(color, D, E, F, G, H, I, J), order(clarity, IF, VVS1, VVS2, VS1, VS2, SI1, SI2, I1)";
  const tables = process.argv.slice(2, 3).map((path) => ["diamonds", resolve(path), diamonds, 0.3]);
  tables.push([
    "1M by 8",
    desk.write("million.csv", millionRows()),
    [..."abcdefgh"].map((name) => `high(${name})`).join(", "),
    1.5,
  ]);
  console.log("| table | action | median | slowest | target |\n|---|---|---|---|---|");
  for (const [name, path, attributes, limit] of tables) {
    const visit = await Visit.open(browser, await desk.serve(path, "--attrs", attributes));
    await measure(visit, name, limit);
    await visit.close();
  }
} finally {
  await browser.close();
  desk.clear();
}
