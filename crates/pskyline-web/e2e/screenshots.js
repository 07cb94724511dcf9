// node e2e/screenshots.js FOLDER: every state, wide and narrow, light and dark.

import { join } from "node:path";

import { Desk, Visit, launch } from "./harness.js";
import { walk } from "./states.js";

const [browser, desk] = [await launch(), new Desk()];
try {
  for (const [size, viewport] of Object.entries({ wide: { width: 1440, height: 900 }, narrow: { width: 390, height: 800 } })) {
    const visit = await Visit.open(browser, await desk.serve(), { viewport });
    await walk(visit, desk, async (name) => {
      for (const colorScheme of ["light", "dark"]) {
        await visit.page.emulateMedia({ colorScheme });
        const fullPage = !(await visit.page.$("dialog[open], .toast"));
        await visit.page.screenshot({ path: join(process.argv[2], `${size}-${colorScheme}-${name}.png`), fullPage });
      }
    });
  }
} finally {
  await browser.close();
  desk.clear();
}
