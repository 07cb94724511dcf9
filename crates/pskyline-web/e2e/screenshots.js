// node e2e/screenshots.js FOLDER [TABLE...]: every state, wide and narrow, light and dark; or else
// a dialogue on each table.

import { join, parse, resolve } from "node:path";

import { Desk, Visit, launch } from "./harness.js";
import { walk } from "./states.js";

const [folder, ...tables] = process.argv.slice(2);
const [browser, desk] = [await launch(), new Desk()];

const photographer = (visit, series) => async (name) => {
  for (const colorScheme of ["light", "dark"]) {
    await visit.page.emulateMedia({ colorScheme });
    const fullPage = !(await visit.page.$("dialog[open], .toast"));
    await visit.page.screenshot({ path: join(folder, `${series}-${colorScheme}-${name}.png`), fullPage });
  }
};

/** Answers as someone who wants more of every number but the price. */
async function shop(visit, seen) {
  const gain = ([name, value]) => (value > 0 ? (/price/i.test(name) ? -2 : 1) * Math.log(value) : 0);
  await seen("proposal");
  await visit.click("#accept");
  for (let asked = 0; asked < 12; asked++)
    await visit.answer((row) =>
      Object.entries(row)
        .map(gain)
        .reduce((a, b) => a + b),
    );
  await seen("learned");
  await visit.click("#entries button");
  await visit.page.waitForSelector("dialog[open]");
  await seen("why");
  await visit.click("#close");
  await visit.click("#tab-rows");
  await visit.page.waitForSelector(".rows tbody tr");
  await seen("rows");
}

try {
  for (const [size, viewport] of Object.entries({
    wide: { width: 1440, height: 900 },
    narrow: { width: 390, height: 800 },
  })) {
    for (const table of tables) {
      const visit = await Visit.open(browser, await desk.serve(resolve(table)), { viewport });
      await shop(visit, photographer(visit, `${parse(table).name}-${size}`));
    }
    if (tables.length > 0) continue;
    const visit = await Visit.open(browser, await desk.serve(), { viewport });
    await walk(visit, desk, photographer(visit, size));
  }
} finally {
  await browser.close();
  desk.clear();
}
