// The frozen samples with backups, risks, capacities and a currency, in the page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture, visit } from "./harness.mjs";

const expected = JSON.parse(fixture("instance-v1-protected.json"));
const essentials = ({ currency, arcs, commodities }) => ({ currency, arcs, commodities });

test("a workbook and a link of version 3 open whole", async (t) => {
  const user = await visit(t);
  await user.drop(fixture("tables-v3.xlsx"), "protected.xlsx");
  await user.seesOptimum(1321.25);
  assert.deepEqual(essentials(await user.saved()), essentials(expected));
  assert.match(await user.share(), /#v3-/);

  const url = `${user.site.url}#${String(fixture("link-v3.txt")).trim()}`;
  const colleague = await visit(t, { site: user.site, url });
  await colleague.sees("#cost", "€1,321.25");
  assert.deepEqual(essentials(await colleague.saved()), essentials(expected));
});
