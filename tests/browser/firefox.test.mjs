import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findProgram, serveSite } from "./site.mjs";
import { eventually } from "./user.mjs";

const VIEWPORT = { width: 1280, height: 800 };

const text = (page, selector) => page.$eval(selector, (element) => element.textContent);
const sees = (page, selector, expected) =>
  eventually(async () => assert.equal(await text(page, selector), expected));

test("in Firefox, a network is drawn, solved, shared and opened in a fresh profile", async (t) => {
  const site = await serveSite();
  t.after(site.close);
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("firefox-esr", "firefox"),
    // `page.setViewport` also overrides the screen's orientation, a command that ESR 140 lacks.
    // Puppeteer ignores any failure to apply this default, so `open` checks the size.
    defaultViewport: VIEWPORT,
  });
  t.after(() => browser.close());
  const open = async (url) => {
    const page = await (await browser.createBrowserContext()).newPage();
    await page.goto(url);
    const size = () => page.evaluate(() => ({ width: innerWidth, height: innerHeight }));
    await eventually(async () => assert.deepEqual(await size(), VIEWPORT));
    return page;
  };

  const page = await open(site.url);
  const click = (label) => page.click(`::-p-xpath(//button[normalize-space()="${label}"])`);
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 4 });
    await page.mouse.up();
  };
  await sees(page, "#verdict", "Proven optimal");
  await click("New");
  const [a, b, c] = [
    [250, 450],
    [450, 250],
    [650, 450],
  ];
  for (const spot of [a, b, c]) await page.mouse.click(...spot, { count: 2 });
  await page.keyboard.press("Escape");
  await page.keyboard.press("l");
  await drag(a, b);
  await drag(b, c);
  await click("Demand");
  await drag(a, c);
  await sees(page, "#verdict", "Proven optimal");
  await sees(page, "#route .path", "A → B → C");
  await click("Share");
  const link = await page.$eval("#link", (input) => input.value);

  const colleague = await open(link);
  await sees(colleague, "#verdict", "Proven optimal");
  await sees(colleague, "#cost", await text(page, "#cost"));
  await eventually(async () => {
    const orange = await colleague.$eval("canvas", (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && red > 200 && data[at + 2] < 30).length;
    });
    assert.ok(orange > 500);
  });
});
