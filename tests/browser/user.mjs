// What a person does on the page and sees there, for a Playwright page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE_MS = Number(process.env.NDSR_PATIENCE_MS ?? 60_000);

/** Runs `check` until it no longer throws. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(30)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** The number in a sum of money such as "€1,234.50". */
function amount(text) {
  const digits = text.match(/\d[\d,]*(\.\d+)?/)?.[0];
  return digits ? Number(digits.replaceAll(",", "")) : null;
}

export class User {
  constructor(page) {
    this.page = page;
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  click(name) {
    return this.button(name).click();
  }

  async menu(name, group) {
    await this.click("Menu");
    const within = group
      ? this.page.getByRole("group", { name: group, exact: true })
      : this.page.locator("#menu");
    await within.getByRole("button", { name, exact: true }).click();
  }

  field(label) {
    return this.page
      .locator(":is(input, select)")
      .and(this.page.getByLabel(label, { exact: true }));
  }

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  async keys(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  sees(selector, expected) {
    return eventually(async () => {
      const text = (await this.page.locator(selector).allInnerTexts()).join("\n");
      (expected instanceof RegExp ? assert.match : assert.equal)(text, expected);
    });
  }

  seesValue(label, expected) {
    return eventually(async () => assert.equal(await this.field(label).inputValue(), expected));
  }

  /** The total cost as a number, or null while there is none. */
  async cost() {
    return amount(await this.page.locator("#cost").innerText());
  }

  seesOptimum(cost) {
    return eventually(async () => {
      const text = (await this.page.locator(".status").allInnerTexts()).join("\n");
      // A phone leaves out the words "Total cost".
      const proof = /(.+)\s+Solve\s+Proven optimal/;
      assert.match(text, proof);
      const shown = amount(text.match(proof)[1]);
      assert.notEqual(shown, null);
      if (cost !== undefined) assert.equal(shown, Number(cost));
      return shown;
    });
  }

  /** Drops a file on the page. Text, bytes and a network as an object all work. */
  async drop(content, name = "network.json") {
    const plain = typeof content === "string" || Buffer.isBuffer(content);
    const bytes = [...Buffer.from(plain ? content : JSON.stringify(content))];
    const dataTransfer = await this.page.evaluateHandle(
      ([bytes, name]) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], name));
        return data;
      },
      [bytes, name],
    );
    for (const type of ["dragover", "drop"])
      await this.page.dispatchEvent("canvas", type, { dataTransfer });
  }

  async paste(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.keys("Control+v");
  }

  async download(name, group) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.menu(name, group),
    ]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** The open network, as Save writes it. */
  async saved() {
    return JSON.parse((await this.download("Save as JSON")).bytes);
  }

  async share() {
    await this.click("Share");
    const link = await this.field("Link").inputValue();
    await this.click("Close");
    return link;
  }

  async example(title) {
    await this.menu("Examples and recent…");
    await this.page.getByRole("button", { name: new RegExp(`^${title}`) }).click();
  }

  async generate(nodes, arcs, commodities) {
    await this.menu("Generate a random network…");
    for (const [label, count] of Object.entries({
      Nodes: nodes,
      Arcs: arcs,
      Commodities: commodities,
    })) {
      await this.type(label, String(count));
    }
    await this.click("Generate");
    await this.sees(".inspector", new RegExp(`${nodes} sites · ${arcs.toLocaleString("en")} links`));
  }

  /** Waits until the service worker holds a file of the open page's release. */
  copiedForOffline(name) {
    const isCopied = async (name) =>
      Boolean(await caches.match(document.documentElement.dataset.release + name));
    const isServed = () => Boolean(navigator.serviceWorker.controller);
    return eventually(async () =>
      assert.ok((await this.page.evaluate(isCopied, name)) && (await this.page.evaluate(isServed))),
    );
  }

  nextFrame() {
    return this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  }

  /** Where a position of the network is in the window. */
  async spot({ x, y }) {
    await this.nextFrame();
    const canvas = this.page.locator("canvas[data-view]");
    const [box, view] = [await canvas.boundingBox(), await canvas.getAttribute("data-view")];
    const [centreX, centreY, scale] = view.split(" ").map(Number);
    return {
      x: box.x + box.width / 2 + (x - centreX) * scale,
      y: box.y + box.height / 2 + (y - centreY) * scale,
    };
  }

  async pick(position) {
    const { x, y } = await this.spot(position);
    await this.page.mouse.click(x, y);
  }

  async drag(from, to) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** Counts the canvas's pixels that have the colour of a CSS variable, everywhere or near a position. */
  async pixels(variable, position) {
    const near = position && (await this.spot(position));
    await this.nextFrame();
    return this.page.evaluate(
      ([variable, near]) => {
        const canvas = document.querySelector("canvas");
        canvas.style.color = `var(${variable})`;
        const wanted = getComputedStyle(canvas).color.match(/\d+/g).map(Number);
        const box = canvas.getBoundingClientRect();
        const around =
          near &&
          [near.x - box.x - 5, near.y - box.y - 5, 10, 10].map((at) => at * devicePixelRatio);
        const { data } = canvas
          .getContext("2d")
          .getImageData(...(around ?? [0, 0, canvas.width, canvas.height]));
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
          count += wanted.every((value, part) => data[at + part] === value);
        return count;
      },
      [variable, near],
    );
  }
}
