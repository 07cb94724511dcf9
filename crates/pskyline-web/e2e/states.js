// Every state of the page, in the order that a person meets them.

const IGNORED = { cylinders: "", displacement: "", acceleration: "", origin: "" };
export const CARS = { ...IGNORED, mpg: "high", horsepower: "high", weight: "low", year: "high" };
export const taste = (car) => car.mpg + car.horsepower / 5 - car.weight / 500 + car.year / 2;
export const MESSY =
  "Laptops, spring list\n\nname;price;memory;grade\n" +
  "Alba;1.299,00;16 GB;good\nBora;849,50;8 GB;fair\nCira;ask us;1 TB;best\nDuna;999,00;32 GB;good\n";

/** Calls `seen` with the name of each state while the page is in it. */
export async function walk(visit, desk, seen) {
  const inDialog = async (name, opener) => {
    await visit.click(opener);
    await visit.page.waitForSelector("dialog[open]");
    await seen(name);
    await visit.click("#close");
  };
  await seen("start");
  await visit.upload(desk.write("broken.xlsx", "PK\x03\x04 and no more"));
  await seen("unread");
  await visit.click("#other");
  await visit.upload(desk.write("laptops.csv", MESSY));
  await seen("messy");
  await visit.click("#other");
  await visit.click("#example");
  await seen("proposal");
  await visit.wish(CARS);
  await seen("front");
  for (let asked = 0; asked < 9; asked++) await visit.answer(taste);
  await seen("learned");
  await visit.page.click("#cell-0-0");
  await visit.page.waitForSelector("#offers");
  await seen("offers");
  await inDialog("why", "#entries li:last-child button");
  await inDialog("take", "#take");
  await visit.click("#tab-rows");
  await visit.click("#plot-parallel");
  await visit.page.waitForSelector(".rows tbody tr");
  await seen("rows");
  await visit.click("#tab-arrange");
  await visit.click("#plot-scatter");
  await visit.type("#expression-text", "high(mpg, within=10%) & (high(horsepower) * high(year)) & low(weight)");
  await visit.wish({ origin: "order" });
  await seen("priorities");
  await visit.click("#by-weights");
  await seen("weights");
  await visit.type("#expression-text", "high(mpg) & low(wieght)");
  await seen("error");
  await visit.type("#filter-value", "100");
  await visit.click("#edit-0");
  await visit.type("#edited-limit", "mpg <= 1");
  await seen("refused");
  await visit.page.route("**/undo?*", () => {});
  await visit.page.click("#undo");
  await visit.page.waitForTimeout(800);
  await seen("busy");
}
