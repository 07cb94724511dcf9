// Links, pictures, and all that is shown of one row.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after } from "node:test";

import { suite } from "./harness.js";
import { taste } from "./states.js";

const { desk, onPage } = await suite();

const requests = [];
const shop = createServer((request, response) => {
  requests.push({ url: request.url, referer: request.headers.referer });
  const isPicture = request.url.endsWith(".svg");
  response.writeHead(200, { "content-type": isPicture ? "image/svg+xml" : "text/html", connection: "close" });
  response.end(isPicture ? '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>' : "<title>shop</title>");
}).listen(0, "127.0.0.1");
await once(shop, "listening");
after(() => shop.close());

const site = `http://127.0.0.1:${shop.address().port}`;
const LAMPS = desk.write(
  "lamps.csv",
  `name,price,lumen,page,photo
Alba,10,300,${site}/alba,${site}/alba.svg
Bora,20,500,${site}/bora,${site}/bora.svg
Cira,30,900,javascript:document.title='run',javascript:document.title='run'
Duna,40,950,"data:text/html,x",${site}/duna.svg
`,
);
const ON_LAMPS = [LAMPS, "--attrs", "low(price), high(lumen)"];

onPage("addresses are links that tell the site nothing, and no other scheme is", ON_LAMPS, async (visit) => {
  assert.match(await visit.text("#ways .pair"), /page[^]*photo/);
  await visit.click("#tab-rows");
  await visit.page.waitForSelector(".rows a");
  const links = await visit.page.$$eval(".rows a", (all) => all.map((link) => link.href));
  assert.deepEqual(
    links,
    ["alba", "alba.svg", "bora", "bora.svg", "duna.svg"].map((path) => `${site}/${path}`),
  );

  const [opened] = await Promise.all([visit.page.context().waitForEvent("page"), visit.page.click(".rows a")]);
  await opened.waitForLoadState();
  assert.equal(await opened.evaluate(() => window.opener), null);
  assert.deepEqual(requests[0], { url: "/alba", referer: undefined });
  await opened.close();

  await visit.page.click(".rows td:has-text('javascript:')");
  await visit.page.waitForSelector("#cells");
  assert.match(await visit.text("#cells"), /javascript:document.title/);
  assert.equal(await visit.page.locator("dialog a").count(), 0);
  assert.equal(await visit.page.title(), "pskyline");
});

onPage("pictures load only once they are turned on", ON_LAMPS, async (visit) => {
  const fetched = () => requests.filter(({ url }) => url.endsWith(".svg"));
  await visit.page.waitForLoadState("networkidle");
  assert.deepEqual([fetched(), await visit.page.locator("main img").count()], [[], 0]);
  await Promise.all([visit.page.waitForURL(/pictures/), visit.page.click("#pictures")]);
  await visit.page.waitForFunction(
    () => document.images.length > 4 && [...document.images].every((each) => each.naturalWidth > 0),
  );
  const sources = await visit.page.$$eval("#entries img", (all) => all.map((image) => image.src));
  assert.deepEqual(
    sources,
    ["alba", "bora", "duna"].map((name) => `${site}/${name}.svg`),
  );
  assert.ok((await visit.page.locator("#ways .pair img").count()) > 0);
  assert.ok(fetched().length >= 3 && fetched().every(({ referer }) => referer === undefined));
  await visit.checkAccessibility();
});

onPage(
  "a listed row shows its cells, its rivals and its leeway",
  ["cars.csv", "--attrs", "high(mpg), high(horsepower), low(weight), high(year)"],
  async (visit) => {
    for (let asked = 0; asked < 5; asked++) await visit.answer(taste);
    const { list, weights } = (await visit.state()).result;
    assert.ok(weights && list.length > 1);
    assert.ok((await visit.text("#entries li")).startsWith(`${list[0].name} row ${list[0].row + 1}`));
    assert.equal(await visit.page.isVisible("#expression-text"), false);
    await visit.click("#entries button");
    await visit.page.waitForSelector("#cells");
    assert.equal(await visit.page.locator("#cells dt").count(), 9);
    assert.equal(await visit.page.locator("#rivals tbody tr").count(), list.length - 1);
    assert.match(await visit.text("#rivals"), /against/);
    assert.match(await visit.text("#leeway"), /lead/);
  },
);
