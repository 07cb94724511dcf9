// The page without a mouse, and on a phone; and figures that can be read without the table.

import assert from "node:assert/strict";

import { suite } from "./harness.js";
import { taste } from "./states.js";

const { desk, onPage } = await suite();
const ON_CARS = ["cars.csv", "--attrs", "high(mpg), high(horsepower), low(weight), high(year)"];
const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };

/** The texts of the plot, none of which may be cut off or lie on another. */
async function figureTexts({ page }) {
  const box = (own) => own.getBoundingClientRect().toJSON();
  const whole = await page.$eval(".plot", box);
  const texts = await page.$$eval(".plot text", (all) =>
    all.map((own) => ({ text: own.textContent, ...own.getBoundingClientRect().toJSON() })),
  );
  for (const [at, own] of texts.entries()) {
    assert.ok(own.left >= whole.left - 1 && own.right <= whole.right + 1, own.text);
    assert.ok(own.top >= whole.top - 1 && own.bottom <= whole.bottom + 1, own.text);
    const overlap = (other, start, end) => Math.min(own[end], other[end]) - Math.max(own[start], other[start]);
    const under = texts
      .slice(0, at)
      .find((other) => overlap(other, "left", "right") > 1 && overlap(other, "top", "bottom") > 4);
    assert.equal(under, undefined, own.text);
  }
  return [...texts.map((own) => own.text), ...(await page.locator(".key li").allInnerTexts())];
}

async function checkWidth({ page }) {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
}

onPage("the keyboard alone holds a conversation, from the proposal to the list", ["cars.csv"], async (visit) => {
  const press = async (key) => visit.page.keyboard.press(key).then(() => visit.idle());
  const isOn = (selector) => visit.page.evaluate((own) => document.activeElement.matches(own), selector);
  /** The focus must never have fallen back to the start of the page. */
  const reach = async (selector, most, key = "Tab") => {
    assert.ok(!(await isOn("body")), `the focus was lost before ${selector}`);
    for (let presses = 0; !(await isOn(selector)); presses++) {
      assert.ok(presses < most, `${selector} is over ${most} presses away`);
      await press(key);
    }
  };
  await press("Tab");
  await reach("#accept", 30);
  await press("Enter");
  await reach("#answer-second", 45);
  for (let asked = 0; asked < 3; asked++) await press("Enter");
  assert.match(await visit.text("#ways"), /Question 4/);
  await press("Control+z");
  assert.match(await visit.text("#ways"), /Question 3/);

  await reach("#cell-0-0", 40, "Shift+Tab");
  await press("Enter");
  await visit.page.waitForSelector("#offers");
  await reach("#offers button", 5);
  await press("Enter");
  assert.equal((await visit.state()).spec.stated.length, 1);
  await reach("#answer-none", 5);
  await press("Enter");
  assert.equal((await visit.state()).spec.said.answers.at(-1).at(-1), "none");

  await reach("#entries button", 60);
  await press("Enter");
  await visit.page.waitForSelector("dialog[open]");
  await reach("dialog .dislike", 10);
  await press("Enter");
  assert.equal((await visit.state()).spec.said.dislike.length, 1);
  await press("Escape");
  await reach("#take", 120, "Shift+Tab");
  await reach('#skip [href="#ways"]', 10, "Shift+Tab");
  await press("Enter");
  await reach("#answer-none", 3);
});

onPage(
  "a phone holds a conversation, and nothing is wider than it",
  ON_CARS,
  async (visit) => {
    await visit.page.tap("#cell-2-0");
    await visit.page.waitForSelector("#offers");
    await checkWidth(visit);
    await visit.click("#offers >> text=No more than this");
    for (let asked = 0; asked < 5; asked++) {
      await visit.answer(taste);
      await checkWidth(visit);
    }
    await visit.checkAccessibility();
    const { spec, result } = await visit.state();
    assert.deepEqual([spec.said.answers.length, spec.limits.length], [5, 1]);

    for (const kind of ["scatter", "parallel"]) {
      await visit.click(`#plot-${kind}`);
      const texts = await figureTexts(visit);
      for (const { name } of result.list)
        assert.ok(
          texts.some((own) => own.startsWith(name)),
          `${kind}: ${name}`,
        );
      await checkWidth(visit);
    }
    await visit.page.tap(".jump");
    for (const control of ["#entries button", "#close", "#take", "#close", "#tab-rows", "#tab-arrange"]) {
      await visit.click(control);
      await checkWidth(visit);
    }
  },
  PHONE,
);

const LONG = "the longest name that anyone gave a column of a table";
const WORDY =
  `name,price,${LONG},finish\n` +
  "A laptop with a very long name indeed and more words after it,$900,16 GB,brushed aluminium with a matt coat\n" +
  "液晶ディスプレイ,$1400,64 GB,plastic\nCira,$500,,carbon fibre\nDuna,$2000,32 GB,plastic\n";

for (const [screen, options] of Object.entries({ desk: {}, phone: PHONE }))
  onPage(
    `a figure names the listed rows, has units and tells the disliked, on a ${screen}`,
    [
      desk.write("wordy.csv", WORDY),
      "--attrs",
      `low(price), high("${LONG}"), order(finish, "carbon fibre", "brushed aluminium with a matt coat")`,
    ],
    async (visit) => {
      for (const [control, value] of [
        ["#axis-0", "price"],
        ["#axis-1", LONG],
        ["#axis-0", "finish"],
        ["#plot-parallel"],
      ]) {
        await (value ? visit.pick(control, value) : visit.click(control));
        const texts = await figureTexts(visit);
        for (const { name } of (await visit.state()).result.list) assert.ok(texts.includes(name), name);
        if (value !== "price") assert.match(texts.join(" "), /gave a column of a table \(GB\)/);
        if (value !== "price") assert.ok(texts.includes("missing"));
      }
      await visit.click("#plot-scatter");
      await visit.click("#tab-rows");
      await visit.click("#table-dislike-1");
      assert.equal(await visit.page.locator(".plot .cross").count(), 1);
      assert.match(await visit.text(".legend"), /disliked/);
    },
    options,
  );
