import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { PLACES, Visit, sorted, suite } from "./harness.js";
import { CARS, MESSY, taste, walk } from "./states.js";

const ATTRIBUTES = "high(mpg), high(horsepower), low(weight), high(year)";
const { browser, desk, onPage } = await suite();

async function startOnCars(visit) {
  await visit.click("#example");
  await visit.wish(CARS);
}

/** The list is short, and is what both `line` and the page's own command line give. */
async function checkList(visit, line) {
  const list = sorted(await visit.list());
  assert.ok(list.length > 0 && list.length <= 12, `${list}`);
  assert.deepEqual(list, sorted(desk.rowsOf(line)));
  assert.deepEqual(list, sorted(desk.rowsOf(await visit.command())));
}

onPage("answering cards gives the list of learn", [], async (visit) => {
  await startOnCars(visit);
  const front = desk.rowsOf(`pskyline best cars.csv --prefer '${ATTRIBUTES.replaceAll(",", " *")}'`);
  assert.equal(await visit.text("#front-size"), String(front.length));
  for (let asked = 0; asked < 10; asked++) await visit.answer(taste);
  const { said } = (await visit.state()).spec;
  const flag = (answer) => {
    const rows = answer.slice(0, -1).map((row) => row + 1);
    const chosen = rows.splice(PLACES.indexOf(answer.at(-1)), 1);
    return `--best-of ${[...chosen, ...rows].join(" ")}`;
  };
  assert.equal(said.answers.length, 10);
  const flags = said.answers.map(flag).join(" ");
  await checkList(visit, `pskyline learn cars.csv --method robust --attrs '${ATTRIBUTES}' ${flags}`);
});

onPage("marking rows in the table and the plot gives the list of learn", [], async (visit) => {
  await startOnCars(visit);
  await visit.click("#tab-rows");
  await visit.type("#search", "glc");
  await visit.click("#table-like-329");
  // The car with the most power is the highest dot.
  await visit.pick("#axis-1", "horsepower");
  await visit.page.locator(".plot").scrollIntoViewIfNeeded();
  const boxes = await visit.page.$$eval(".plot :is(circle, g > path)", (all) =>
    all.map((own) => own.getBoundingClientRect().toJSON()),
  );
  const { left, right, top } = boxes.toSorted((a, b) => a.top - b.top)[0];
  for (let x = left; x < right && !(await visit.page.locator(".pointed title").count()); x += 3)
    await visit.page.mouse.move(x, top - 2);
  assert.match(await visit.page.textContent(".pointed title"), /pontiac grand prix/);
  await visit.page.mouse.down();
  await visit.page.mouse.up();
  await visit.click("#why-dislike-123");
  await visit.page.waitForSelector("#why-dislike-123[aria-pressed=true]");
  await visit.click("#close");
  for (const method of ["maximal", "robust"]) {
    await visit.pick("#method", method);
    await checkList(
      visit,
      `pskyline learn cars.csv --method ${method} --attrs '${ATTRIBUTES}' --like 330 --dislike 124`,
    );
  }
});

onPage("arranging by hand gives the list of best, and the text keeps in step", [], async (visit) => {
  await startOnCars(visit);
  await visit.click("#tab-arrange");
  await visit.click("#raise-0");
  await visit.type("#band-0", "10%");
  await visit.page.dragAndDrop(".tier .chip:has(#lower-2) .name", ".gap:last-child");
  await visit.idle();
  const expression = "high(mpg, within=10%) & (high(horsepower) * high(year)) & low(weight)";
  assert.equal(await visit.expression(), expression);
  await checkList(visit, `pskyline best cars.csv --prefer '${expression}'`);

  await visit.type("#expression-text", "low(weight, within=200) & high(acceleration)");
  assert.deepEqual(await visit.page.locator(".tier .name").allInnerTexts(), ["weight", "acceleration"]);
  await visit.click("#by-weights");
  await visit.page.fill("#weight-0", "90");
  await visit.idle();
  await checkList(visit, `pskyline best cars.csv --prefer '${await visit.expression()}'`);
});

onPage(
  "limits and groups mean what they mean to best",
  ["cars.csv", "--attrs", "high(mpg), high(year)"],
  async (visit) => {
    await visit.pick("#filter-column", "horsepower");
    await visit.pick("#filter-test", ">=");
    await visit.type("#filter-value", "100");
    await visit.pick("#group", "origin");
    await checkList(
      visit,
      "pskyline best cars.csv --prefer 'high(mpg) * high(year)' --where 'horsepower >= 100' --by origin",
    );
    await visit.click("#take");
    const [download] = await Promise.all([visit.page.waitForEvent("download"), visit.page.click("#download")]);
    const lines = readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n")
      .slice(1);
    assert.deepEqual(sorted(lines.map((line) => parseInt(line))), sorted(await visit.list()));
  },
);

onPage("a beaten row is shown beside the row that beats it", ["cars.csv", "--attrs", ATTRIBUTES], async (visit) => {
  await visit.click("#tab-rows");
  await visit.pick("#show", "all");
  await visit.type("#search", "chevelle malibu");
  await visit.click("#why-0");
  await visit.page.waitForSelector("dialog .pair");
  const better = await visit.page.$$eval("dialog td.better", (cells) => [
    ...new Set(cells.map((cell) => cell.cellIndex)),
  ]);
  assert.equal(better.length, 1);
  assert.match(await visit.text("dialog"), /beat/);
});

onPage("a messy upload is mended with the controls that it is offered", [], async (visit) => {
  await visit.upload(desk.write("laptops.csv", MESSY));
  assert.match(await visit.text("#read"), /ask us/);
  await visit.click("#read .remedy:has-text('missing')");
  await visit.wish({ grade: "", price: "low", memory: "high" });
  assert.deepEqual(sorted(await visit.list()), [2, 3, 4]);
  assert.deepEqual(sorted(desk.rowsOf(await visit.command())), [2, 3, 4]);
  await visit.wish({ memory: "", grade: "order" });
  await visit.page.dragAndDrop(".words .chip:has-text('fair') .name", ".words .chip:first-child");
  await visit.idle();
  assert.deepEqual(await visit.list(), [2]);
});

onPage("the page starts from the proposal of ask, and learns a column of words", ["cars.csv"], async (visit) => {
  assert.match(await visit.text("#columns"), /Left out: it names or numbers the rows/);
  await visit.click("#accept");
  const proposal = desk.run(["ask", "cars.csv"], "\nd\n").stderr.split("\n")[1].trim();
  const score = (car) => car.mpg + (car.origin === "Europe" ? 10 : 0);
  for (let asked = 0; asked < 14; asked++) await visit.answer(score);
  assert.ok((await visit.command()).includes(`--attrs '${proposal}'`), proposal);
  assert.match(await visit.text("#matters"), /In origin you seem to like Europe best/);
  await checkList(visit, await visit.command());

  await visit.click("#tab-arrange");
  await visit.page.fill("#weight-0", "50");
  await visit.idle();
  assert.match(await visit.expression(), /position\(origin, Europe/);
});

onPage("undo, redo and reloading lose nothing", [], async (visit) => {
  await startOnCars(visit);
  const seen = [];
  const now = async () => [await visit.list(), await visit.expression(), await visit.text("#ways")];
  for (let asked = 0; asked < 3; asked++) {
    seen.push(await now());
    await visit.answer(taste);
  }
  const last = await now();
  assert.notDeepEqual(last, seen[0]);
  await visit.page.reload();
  await visit.idle();
  assert.deepEqual(await now(), last);
  for (const earlier of seen.toReversed()) {
    await visit.click("#undo");
    assert.deepEqual(await now(), earlier);
  }
  for (let step = 0; step < 3; step++) await visit.click("#redo");
  assert.deepEqual(await now(), last);
});

onPage(
  "ask and the page resume each other",
  ["cars.csv", "--attrs", ATTRIBUTES, "--save", "answers.json"],
  async (visit) => {
    for (let asked = 0; asked < 3; asked++) await visit.answer(taste);
    const ask = (input) => desk.run(["ask", "cars.csv", "--save", "answers.json", "--format", "json"], input);
    const resumed = ask("d\n");
    assert.match(resumed.stderr, /Resuming after 3 answers/);
    assert.deepEqual(sorted(JSON.parse(resumed.stdout).rows), sorted(await visit.list()));

    const { rows } = JSON.parse(ask("1\nd\n").stdout);
    const again = await Visit.open(browser, await desk.serve("cars.csv", "--save", "answers.json"));
    assert.match(await again.text("#ways"), /Question 5/);
    assert.deepEqual(sorted(await again.list()), sorted(rows));
    await again.close();
  },
);

onPage("markup in cells, headers and the file's name stays text", [], async (visit) => {
  const [image, script] = ["<img src=x onerror=alert(1)>", "</td><script>alert(1)</script>"];
  await visit.upload(
    desk.write("<b>.csv", `<i>name,${image},<u>b\n${script},1,3\n=1+1,2,2\n<svg onload=alert(1)>,3,1\n`),
  );
  await visit.wish({ [image]: "high", "<u>b": "high" });
  const check = async () =>
    assert.equal(await visit.page.locator("body :is(b, i, u, script, [onerror], [onload])").count(), 0);
  assert.ok((await visit.text("#entries")).includes(script));
  assert.ok((await visit.text("#ways")).includes(image));
  for (const control of [
    "#plot-parallel",
    "#tab-rows",
    "#why-0",
    "#close",
    "#tab-arrange",
    "#raise-0",
    "#show-reading",
    "#close",
    "#undo",
    "#take",
  ]) {
    await visit.click(control);
    await check();
  }
  await visit.page.waitForSelector("#download");
  await check();
  assert.match(
    await visit.page.evaluate(async () => (await fetch(document.getElementById("download").href)).text()),
    /'=1\+1/,
  );
});

test("the browser never receives the whole of a large table", async () => {
  const lines = Array.from({ length: 100_000 }, (_, row) => `${row},${row},${row % 7}`);
  const address = await desk.serve(desk.write("large.csv", `a,b,c\n${lines.join("\n")}`), "--attrs", "low(a), high(b)");
  for (const path of ["state", "rows?version=1&show=all&descending=false&offset=0&count=100000&search="]) {
    const text = await (await fetch(`${address}api/${path}`)).text();
    assert.ok(text.length > 1000 && text.length < 500_000, `${path}: ${text.length}`);
  }
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 390],
]) {
  const body = (visit) =>
    walk(visit, desk, async (state) => {
      await visit.checkAccessibility();
      assert.ok(
        await visit.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        `${state} is wider than the window`,
      );
    });
  onPage(`every state is accessible, ${colorScheme} at ${width} pixels`, [], body, {
    colorScheme,
    viewport: { width, height: 900 },
  });
}
