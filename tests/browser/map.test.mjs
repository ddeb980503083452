import assert from "node:assert/strict";
import { test } from "node:test";
import { A, B, C, PHONE, between, eventually, visit, visitTriangle } from "./harness.mjs";
import { onMap } from "./places.mjs";

const NORTH_SEA = onMap({ longitude: 3, latitude: 55 });
const ALPS = onMap({ longitude: 11.5, latitude: 46 });
const seesSea = (user, place) =>
  eventually(async () => assert.ok((await user.pixels("--sea", place)) > 50));
const item = (user, name) => user.page.getByRole("menuitem", { name, exact: true });

test("the first example stands on the map, and a city takes its links along", async (t) => {
  const user = await visit(t);
  const cost = await user.seesOptimum();
  await seesSea(user, NORTH_SEA);
  assert.equal(await user.pixels("--sea", ALPS), 0);
  const picture = String((await user.download("SVG")).bytes);
  for (const text of [/European backbone<\/text>/, /Total cost €[\d,]+ · proven/, />Built</, /0 km</])
    assert.match(picture, text);

  const [london, dover] = [(await user.saved()).nodes[0], { longitude: 1.3, latitude: 51.1 }];
  await user.drag(await user.spot(onMap(london)), await user.spot(onMap(dover)));
  await eventually(async () => assert.ok((await user.seesOptimum()) < cost));
  const { nodes, arcs } = await user.saved();
  assert.ok(Math.hypot(nodes[0].longitude - 1.3, nodes[0].latitude - 51.1) < 0.1);
  assert.equal(arcs[0].to, "Paris");
  assert.ok(Math.abs(arcs[0].weights["latency (ms)"] - 260 / 200) < 0.04);

  const candidates = await user.pixels("--candidate");
  await user.click("Hide unused links");
  await user.sees(".legend", "Built");
  assert.ok((await user.pixels("--candidate")) <= candidates / 2);

  await user.copiedForOffline("countries-50m.json");
  user.site.close();
  await user.page.reload();
  await seesSea(user, NORTH_SEA);
});

test("a network stored with other positions stands at its places, and keeps them", async (t) => {
  const user = await visit(t);
  const nodes = [
    { name: "Suva", x: 900, y: 0, longitude: 178.44, latitude: -18.14 },
    { name: "Apia", x: 0, y: 70, longitude: -171.76, latitude: -13.83 },
  ];
  await user.drop({ version: 1, name: "Pacific", metrics: [], nodes, arcs: [], commodities: [] });
  await user.seesValue("Network name", "Pacific");
  await user.pick(onMap({ ...nodes[1], longitude: 360 - 171.76 }));
  await user.sees(".inspector h2", /Apia/);
  assert.deepEqual((await user.saved()).nodes, nodes);
});

test("typing names a new site, or a selected one, and fires no shortcut", async (t) => {
  const user = await visitTriangle(t);
  const { x, y } = await user.spot({ x: 200, y: 120 });
  await user.page.mouse.dblclick(x, y);
  await user.page.keyboard.type("antwerp\n");
  await user.pick(A);
  await user.page.keyboard.type("B\n");
  await user.sees(".notices", /used twice/);
  await user.page.keyboard.type("ath");
  await user.pick(C);
  await user.sees(".notices", "");
  const { nodes } = await user.saved();
  assert.deepEqual(nodes.slice(0, 3), [{ ...A, name: "Bath" }, B, C]);
  assert.equal(nodes[3].name, "antwerp");
  assert.equal(await user.button("Select").getAttribute("aria-pressed"), "true");
});

test("a right click, a key and a long press each offer an item's actions", async (t) => {
  const user = await visitTriangle(t);
  const { x, y } = await user.spot(between(A, B));
  await user.page.mouse.click(x, y, { button: "right" });
  await item(user, "What if this fails?").click();
  await user.sees(".legend", /Failed/);
  await user.keys("Shift+F10");
  await user.sees("#actions > :focus", "What if this fails?");
  await user.keys("ArrowDown", "ArrowDown", "Enter");
  await user.seesOptimum(50);
  await user.keys("Control+z", "Escape", ",", "Shift+F10");
  await item(user, "Protect against a link failure").click();
  await user.seesOptimum(70);
  await user.sees(".legend", /Route\s+Backup/);
  assert.ok((await user.pixels("--backup")) > 0);

  const phone = await visitTriangle(t, { ...PHONE, site: user.site });
  const devtools = await phone.context.newCDPSession(phone.page);
  const touch = (type, touchPoints) =>
    devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", [await phone.spot(B)]);
  await item(phone, "Rename").waitFor();
  await touch("touchEnd", []);
  await item(phone, "Delete").tap();
  await phone.seesOptimum(50);
});
