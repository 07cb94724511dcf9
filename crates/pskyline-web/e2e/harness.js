// Starts the real command, and a real browser on its page.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";

import axe from "axe-core";
import { chromium } from "playwright-core";

const BINARY = resolve(process.env.PSKYLINE ?? join(import.meta.dirname, "../../../target/debug/pskyline"));

export const PLACES = ["first", "second", "third", "fourth"];

export const launch = () => chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });

/** A scratch folder that holds cars.csv, in which commands run. */
export class Desk {
  folder = mkdtempSync(join(tmpdir(), "pskyline-page-"));
  servers = [];

  constructor() {
    this.run(["demo", "--write", "cars.csv"]);
  }

  write(name, contents) {
    writeFileSync(join(this.folder, name), contents);
    return join(this.folder, name);
  }

  run(words, input = "") {
    const result = spawnSync(BINARY, words, { cwd: this.folder, input, encoding: "utf8" });
    assert.equal(result.status, 0, result.stderr);
    return result;
  }

  /** The rows that a command line gives when it is pasted into a shell. */
  rowsOf(line) {
    const env = { ...process.env, PATH: `${dirname(BINARY)}:${process.env.PATH}` };
    return JSON.parse(execFileSync("sh", ["-c", `${line} --format json`], { cwd: this.folder, env, stdio: "pipe" }))
      .rows;
  }

  /** Gives the address. */
  async serve(...words) {
    const server = spawn(BINARY, ["serve", "--no-open", ...words], { cwd: this.folder });
    this.servers.push(server);
    let said = "";
    server.stderr.on("data", (text) => (said += text));
    const [address] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "close")]);
    assert.equal(typeof address, "string", said);
    return address;
  }

  clear() {
    this.servers.forEach((server) => server.kill());
    rmSync(this.folder, { recursive: true });
  }
}

/** The page, as a person uses it. */
export class Visit {
  errors = [];

  static async open(browser, address, options = {}) {
    const visit = new Visit();
    visit.page = await (await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options })).newPage();
    visit.page.setDefaultTimeout(30_000);
    visit.page.on("console", (message) => message.type() === "error" && visit.errors.push(message.text()));
    visit.page.on("pageerror", (error) => visit.errors.push(error.message));
    await visit.page.goto(address);
    await visit.idle();
    return visit;
  }

  idle() {
    return this.page.locator("main[aria-busy=false]:not(:has([aria-busy=true]))").waitFor();
  }

  async click(selector) {
    await this.page.click(selector);
    await this.idle();
  }

  async pick(selector, value) {
    await this.page.selectOption(selector, value);
    await this.idle();
  }

  /** Says which way each column is better, as in `{ mpg: "high" }`. */
  async wish(ways) {
    for (const [name, way] of Object.entries(ways))
      await this.pick(`role=combobox[name=${JSON.stringify(`Which ${name} is better`)}]`, way);
  }

  async type(selector, text) {
    if (selector === "#expression-text" && !(await this.page.isVisible(selector)))
      await this.page.click("#expression-title");
    await this.page.fill(selector, text);
    await this.page.press(selector, "Enter");
    await this.idle();
  }

  async upload(path) {
    await Promise.all([this.page.waitForResponse(/upload/), this.page.setInputFiles("#file", path)]);
    await this.idle();
  }

  state() {
    return this.page.evaluate(async () => (await fetch("api/state")).json());
  }

  text(selector) {
    return this.page.innerText(selector);
  }

  expression() {
    return this.page.inputValue("#expression-text");
  }

  /** The rows on the list, from 1. */
  list() {
    return this.page.$$eval("#entries li", (items) => items.map((item) => Number(item.dataset.row)));
  }

  async command() {
    await this.click("#take");
    const line = await this.text("#code-command");
    await this.click("#close");
    return line;
  }

  /** Answers the question as someone who wants the highest `score` of the values shown. */
  async answer(score) {
    const lines = await this.page.$$eval("#ways .pair tbody tr", (rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.innerText)),
    );
    const value = (cell) => (/^(?!missing)[a-z]/i.test(cell) ? cell.trim() : parseFloat(cell) || 0);
    const row = (side) => Object.fromEntries(lines.map((line) => [line[0], value(line[side])]));
    const scores = lines[0].slice(1).map((_, place) => score(row(place + 1)));
    await this.click(`#answer-${PLACES[scores.indexOf(Math.max(...scores))]}`);
  }

  async checkAccessibility() {
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() => window.axe.run());
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    assert.deepEqual(
      serious.map(
        ({ id, nodes }) => `${id}: ${nodes.slice(0, 3).map((node) => `${node.target} ${node.failureSummary}`)}`,
      ),
      [],
    );
  }

  async close() {
    await this.page.context().close();
    assert.deepEqual(this.errors, []);
  }
}

export const sorted = (rows) => rows.toSorted((a, b) => a - b);

/** What the tests of one file share. `onPage` is a test on a fresh server that allows no error in the console. */
export async function suite() {
  const [browser, desk] = [await launch(), new Desk()];
  after(async () => {
    await browser.close();
    desk.clear();
  });
  const onPage = (name, words, body, options) =>
    test(name, async () => {
      const visit = await Visit.open(browser, await desk.serve(...words), options);
      await body(visit);
      await visit.close();
    });
  return { browser, desk, onPage };
}
