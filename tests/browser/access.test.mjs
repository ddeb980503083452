import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { A, B, PHONE, TRIANGLE, between, visit, visitTriangle } from "./harness.mjs";

async function audit(user, scene) {
  await user.page.evaluate(axe.source);
  const { violations } = await user.page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  const found = serious.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  assert.deepEqual(found, [], scene);
}

for (const [name, options] of [
  ["light", {}],
  ["dark", { colorScheme: "dark" }],
  ["a phone", PHONE],
]) {
  test(`axe-core finds nothing serious in ${name}`, async (t) => {
    const user = await visitTriangle(t, options);
    await user.page.getByText("Settings").click();
    await audit(user, "overview");
    await user.click("A → C");
    await user.click("A → C +30");
    await user.click("Service level");
    await user.button("Limits × 2: cost 20").waitFor();
    await audit(user, "commodity and chart");
    await user.click("Links");
    await user.type("Build cost of link 1", "x");
    await user.click("Never build");
    await user.seesOptimum(50);
    await audit(user, "table, wrong value and what-if");
    await user.click("Compare");
    await user.click("Run");
    await user.sees("#comparison", /arc-flow\s.*optimal/s);
    // A phone gives the place of the settings to whatever is selected.
    await user.page.locator("canvas").press("Escape");
    await user.type("Limit multiplier (alpha)", "0.1");
    await user.sees("#verdict", /Infeasible/);
    await user.click("Menu");
    await audit(user, "infeasible and menu");
    await user.keys("Escape");
    for (const open of [
      () => user.click("Share"),
      () => user.click("Help"),
      () => user.menu("Examples and recent…"),
      () => user.menu("Generate a random network…"),
    ]) {
      await open();
      await audit(user, "dialog");
      await user.click("Close");
    }
  });
}

test("the theme follows the system, can be chosen, and is remembered", async (t) => {
  const user = await visitTriangle(t);
  const corner = async () => {
    await user.nextFrame();
    return user.page
      .locator("canvas")
      .evaluate((canvas) => canvas.getContext("2d").getImageData(2, 2, 1, 1).data[0]);
  };
  assert.ok((await corner()) > 200);
  await user.page.emulateMedia({ colorScheme: "dark" });
  assert.ok((await corner()) < 50);
  await user.menu("Light");
  assert.ok((await corner()) > 200);
  await user.page.reload();
  await user.seesOptimum(20);
  assert.ok((await corner()) > 200);
});

test("markup and formulas in names stay text everywhere", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const renamed = { A: markup, B: "=1+1", Triangle: markup, time: markup };
  const user = await visit(t);
  await user.drop(
    JSON.stringify(TRIANGLE).replace(/"(A|B|Triangle|time)"/g, (_, name) => `"${renamed[name]}"`),
  );
  await user.seesOptimum(20);
  await user.click("Links");
  await user.pick(between(A, B));
  await user.sees(".inspector h2", `One-way link 1\n${markup} → =1+1`);
  const colleague = await visit(t, { site: user.site, url: await user.share() });
  await colleague.seesValue("Network name", markup);
  await colleague.click("New");
  await colleague.menu("Examples and recent…");
  await colleague.sees("#recent", /<img src=x/);
  for (const { page } of [user, colleague]) assert.equal(await page.locator("img").count(), 0);

  const svg = String((await user.download("SVG")).bytes);
  const parsed = await user.page.evaluate((svg) => {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
    return [
      picture.querySelectorAll("img, parsererror").length,
      picture.querySelector("title").textContent,
    ];
  }, svg);
  assert.deepEqual(parsed, [0, markup]);
  const csv = String((await user.download("Built links")).bytes);
  assert.match(csv, /=1\+1/);
  assert.doesNotMatch(csv, /(^|,)"?=/m);
});
