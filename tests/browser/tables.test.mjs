import assert from "node:assert/strict";
import { test } from "node:test";
import { A, B, C, between, visit, visitTriangle } from "./harness.mjs";

test("a table sorts, filters and edits in place", async (t) => {
  const user = await visitTriangle(t);
  await user.click("Links");
  await user.type("Build cost of link 2", "9,5");
  await user.seesOptimum(19.5);
  await user.page.getByRole("button", { name: /^Build cost/ }).click();
  await user.sees("tbody th", "2\n1\n3");
  await user.page.getByRole("button", { name: /^Build cost/ }).click();
  await user.sees("tbody th", "3\n1\n2");
  await user.field("Filter").fill("b");
  await user.sees("tbody th", "1\n2");
  await user.type("To of link 1", "Z");
  await user.sees("td [aria-invalid] + .error", 'There is no site "Z".');
  await user.keys("Escape");
  await user.seesValue("To of link 1", "B");
});

test("the tables and the canvas share their selection", async (t) => {
  const user = await visitTriangle(t);
  await user.click("Links");
  await user.pick(between(B, C));
  await user.sees("tr.selected th", "2");
  assert.equal(await user.pixels("--halo", between(A, C)), 0);
  await user.field("Select link 3").check();
  assert.ok((await user.pixels("--halo", between(A, C))) > 0);
  await user.sees(".inspector h2", /2 items/);
});

test("rows pasted from a spreadsheet make a network", async (t) => {
  const user = await visit(t);
  await user.click("New");
  await user.click("Links");
  await user.paste(
    "From\tTo\tBuild cost\ttime\r\nOslo\tBergen\t2,5\t7\r\nBergen\tMolde\t4\t6\r\n",
  );
  await user.click("Demands");
  await user.field("Filter").click();
  await user.paste("Oslo\tMolde\t1\t13\n");
  await user.seesOptimum(6.5);
});

test("a pasted column overwrites cells, and a bad row changes nothing", async (t) => {
  const user = await visitTriangle(t);
  await user.click("Links");
  await user.field("Build cost of link 1").click();
  await user.paste("1\ndear\n");
  await user.sees(".notice.failure p", /pasted row 2, Build cost: "dear" is not a number/);
  await user.seesValue("Build cost of link 1", "10");
  await user.paste("1\n2\n");
  await user.seesOptimum(3);
});

test("a long table has pages, and turns to what is picked on the canvas", async (t) => {
  const user = await visit(t);
  await user.generate(30, 120, 90);
  await user.click("Demands");
  await user.sees(".pane .last", "1–50 of 90 demands");
  await user.keys(",");
  await user.sees("tr.selected th", "90");
  await user.click("Previous page");
  await user.sees(".pane .last", "1–50 of 90 demands");
});

test("all rows that pass the filter are selected and edited in one step of undo", async (t) => {
  const user = await visitTriangle(t);
  await user.click("Links");
  await user.field("Filter").fill("b");
  await user.field("Select all").check();
  await user.type("Build cost", "12,500.5");
  await user.seesOptimum(50);
  await user.seesValue("Build cost of link 2", "12\u202f500.5");
  await user.field("Filter").fill("");
  await user.field("Select all").check();
  assert.equal(await user.field("Build cost").getAttribute("placeholder"), "mixed");
  await user.click("Undo");
  await user.seesOptimum(20);
});
