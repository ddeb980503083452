import assert from "node:assert/strict";
import { test } from "node:test";
import { A, B, C, between, visit, visitTriangle } from "./harness.mjs";

test("forcing an arc shows the cost difference and the routes that changed", async (t) => {
  const user = await visitTriangle(t);
  await user.pick(between(A, B));
  await user.click("Never build");
  await user.seesOptimum(50);
  await user.sees("#what-if", /\+30 against 20 before\s+1 route changed\s+A → C\s+was A → B → C/);
  assert.ok((await user.pixels("--route", between(A, C))) > 0);

  const colleague = await visit(t, { site: user.site, url: await user.share() });
  await colleague.click("Compare with nothing forced");
  await colleague.sees("#what-if", /\+30 against 20 before/);

  await user.click("Release all");
  await user.pick(between(A, C));
  await user.click("Always build");
  await user.sees("#what-if", /always built[^]*\+30 against 20/);
});

test("a commodity lists and previews its other routes", async (t) => {
  const user = await visitTriangle(t);
  await user.click("A → C");
  await user.click("A → C +30");
  await user.sees("#other-routes [aria-pressed=true]", /time\s+5 of 10/);
  assert.ok((await user.pixels("--change", between(A, C))) > 0);
  await user.seesOptimum(20);
});

test("an infeasible commodity is marked with its reason, and one click mends its limit", async (t) => {
  const user = await visitTriangle(t);
  await user.click("A → C");
  await user.type("Max time", "4");
  await user.sees("#verdict", "Infeasible: no route for 1 demand");
  assert.ok((await user.pixels("--danger")) > 20);
  assert.match(String((await user.download("SVG")).bytes), />limit too tight</);
  await user.click("Set max time to 5");
  await user.seesOptimum(50);
});

test("the service-level chart fills in, and a picked point shows its design", async (t) => {
  const user = await visitTriangle(t);
  await user.click("Service level");
  await user.button("Limits × 2: cost 20").waitFor();
  await user.click("Limits × 0.7: cost 50");
  await user.seesOptimum(50);
  assert.ok((await user.pixels("--open", between(A, C))) > 0);
  await user.type("From multiplier", "0.2");
  await user.click("Draw the chart");
  await user.sees(".results", /No design exists at 0.4 or below/);
});

test("no answer to an earlier edit is shown while the solver is slow", async (t) => {
  const slow = "const post = postMessage; postMessage = (reply) => setTimeout(post, 400, reply);";
  const prepare = ({ site }) =>
    (site.change = (name, bytes) => (name === "worker.js" ? slow + bytes : bytes));
  const user = await visitTriangle(t, { prepare });
  await user.pick(between(A, C));
  await user.page.locator("#cost").evaluate((cost) => {
    const note = () =>
      window.shown.add(
        `${document.querySelector("[aria-label='Build cost']").value}: ${cost.innerText}`,
      );
    window.shown = new Set();
    new MutationObserver(note).observe(cost.closest("aside"), {
      subtree: true,
      characterData: true,
      attributes: true,
    });
  });
  await user.type("Build cost", "3");
  await user.type("Build cost", "4");
  await user.seesOptimum(4);
  const shown = await user.page.evaluate(() => [...window.shown]);
  assert.ok(shown.includes("4: –"), String(shown));
  assert.equal(shown.at(-1), "4: 4");
  assert.ok(shown.indexOf("4: 3") < shown.indexOf("4: –"), String(shown));
});
