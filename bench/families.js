// Seeded networks of the kinds that planners draw. docs/benchmarks.md describes each family.

/** @typedef {(end: number) => number} Random A whole number below `end`. */
/** @typedef {{ x: number, y: number }} Site */
/** @typedef {{ a: number, b: number, cost: number, flow: number, weight: number }} Link */
/** @typedef {{ a: number, b: number, demand: number, limit: number, hops?: number }} Lane */
/** @typedef {{ sites: Site[], links: Link[], lanes: Lane[] }} Network */
/** @typedef {(random: Random, count: number, slack: number) => Network} Family */

const SIDE = 1000;
const NEIGHBOURS = 8;
const CENTRES = 3;

/** @type {(count: number) => number[]} */
const range = (count) => Array.from({ length: count }, (_, at) => at);

/** @type {(count: number) => [number, number][]} */
const pairs = (count) => range(count).flatMap((b) => range(b).map((a) => pair(a, b)));

/** @type {(a: number, b: number) => [number, number]} */
const pair = (a, b) => [a, b];

/** @type {(random: Random, count: number) => Site[]} */
const scatter = (random, count) => range(count).map(() => ({ x: random(SIDE), y: random(SIDE) }));

/**
 * Links that cost and weigh their length, from each site to so many of the nearest.
 * @type {(sites: Site[], neighbours?: number) => Link[]}
 */
function link(sites, neighbours = NEIGHBOURS) {
  const lengths = sites.map((a) =>
    sites.map((b) => Math.max(1, Math.round(Math.hypot(a.x - b.x, a.y - b.y)))),
  );
  const reach = lengths.map((row) => row.toSorted((a, b) => a - b)[neighbours] ?? Infinity);
  return pairs(sites.length)
    .filter(([a, b]) => lengths[a][b] <= Math.max(reach[a], reach[b]))
    .map(([a, b]) => ({ a, b, cost: lengths[a][b], flow: 0, weight: lengths[a][b] }));
}

/**
 * @param {number} count
 * @param {Link[]} links
 * @param {(link: Link) => number} length
 * @returns {number[][]}
 */
function distances(count, links, length = (it) => it.weight) {
  const far = range(count).map((a) => range(count).map((b) => (a === b ? 0 : Infinity)));
  for (const it of links) far[it.a][it.b] = far[it.b][it.a] = length(it);
  for (const via of range(count)) {
    for (const row of far) row.forEach((known, b) => (row[b] = Math.min(known, row[via] + far[via][b])));
  }
  return far;
}

/** @type {(a: number, b: number, limit: number, demand?: number) => Lane} */
const lane = (a, b, limit, demand = 1) => ({ a, b, demand, limit: Math.floor(limit) });

/** @type {(sites: Site[], hops: number) => Network} */
function star(sites, hops) {
  const links = link(sites, sites.length).map((it) => ({ ...it, weight: 1 }));
  return { sites, links, lanes: range(sites.length - 1).map((a) => lane(a + 1, 0, hops)) };
}

/** @type {Record<string, Family>} */
const FAMILIES = {
  mesh(random, count, stretch) {
    const sites = scatter(random, count);
    const links = link(sites);
    const far = distances(count, links);
    return { sites, links, lanes: pairs(count).map(([a, b]) => lane(a, b, stretch * far[a][b])) };
  },
  traffic(random, count, stretch) {
    const { sites, links, lanes } = FAMILIES.mesh(random, count, stretch);
    const sizes = sites.map(() => 1 + random(5));
    return {
      sites,
      links: links.map((it) => ({ ...it, cost: 400 * it.cost, flow: it.cost })),
      lanes: lanes.map((it) => ({ ...it, demand: sizes[it.a] * sizes[it.b] })),
    };
  },
  budget(random, count, stretch) {
    const { sites, links, lanes } = FAMILIES.mesh(random, count, stretch);
    const limit = Math.max(...lanes.map((it) => it.limit));
    return { sites, links, lanes: lanes.map((it) => ({ ...it, limit })) };
  },
  hops(random, count, spare) {
    const sites = scatter(random, count);
    const links = link(sites).map((it) => ({ ...it, weight: 1 }));
    const far = distances(count, links);
    return { sites, links, lanes: pairs(count).map(([a, b]) => lane(a, b, far[a][b] + spare)) };
  },
  hub: (random, count, hops) => star([{ x: SIDE / 2, y: SIDE / 2 }, ...scatter(random, count)], hops),
  corner: (random, count, hops) => star([{ x: 0, y: 0 }, ...scatter(random, count)], hops),
  delay(random, count, stretch) {
    const sites = scatter(random, count);
    const links = link(sites).map((it) => ({ ...it, weight: 1 + random(20) }));
    const far = distances(count, links)[0].slice(1, 1 + count / 2);
    return { sites, links, lanes: far.map((_, a) => lane(a + 1, 0, stretch * Math.max(...far))) };
  },
  homes(random, count, stretch) {
    const { sites, links, lanes } = FAMILIES.mesh(random, count, stretch);
    return { sites, links, lanes: lanes.filter(({ a, b }) => a < CENTRES && b >= CENTRES) };
  },
  freight(random, count, stretch) {
    const sites = scatter(random, count);
    const links = link(sites).map((it) => ({
      ...it,
      cost: (100 + it.cost) * (15 + random(16)),
      flow: Math.floor(it.cost / 4),
      weight: 1 + Math.floor(it.cost / (30 + random(31))),
    }));
    // One number holds a quickest route's hours and, below them, its stops.
    const [far, left] = [distances(count, links, (it) => count * it.weight + 1), pairs(count)];
    const lanes = range(3 * count).map(() => {
      const [[a, b]] = left.splice(random(left.length), 1);
      const hours = Math.floor(far[a][b] / count);
      return { ...lane(a, b, stretch * hours + 2, 1 + random(10)), hops: (far[a][b] % count) + 2 };
    });
    return { sites, links, lanes };
  },
};

/**
 * The links of a shortest route, and of those, one with the fewest.
 * @type {(count: number, links: Link[], lane: Lane) => Link[]}
 */
function shortest(count, links, { a, b }) {
  /** @type {(link: Link) => number} */
  const length = (it) => count * it.weight + 1;
  const far = distances(count, links, length)[b];
  /** @type {(here: number) => Link[]} */
  const from = (here) => {
    if (here === b) return [];
    const exits = links.filter((it) => it.a === here || it.b === here);
    const next = exits.find((it) => length(it) + far[it.a + it.b - here] === far[here]);
    if (!next || far[here] === Infinity) throw new Error(`no route joins sites ${a} and ${b}`);
    return [next, ...from(next.a + next.b - here)];
  };
  return from(a);
}

/**
 * Half as much again as the main route's limits, or what the shortest route takes that shares no
 * site with the shortest of all.
 * @type {(network: Network, lane: Lane) => { weight: number, hops?: number }}
 */
function backupLimits({ sites, links }, lane) {
  const main = shortest(sites.length, links, lane);
  const inner = main.flatMap(({ a, b }) => [a, b]).filter((site) => site !== lane.a && site !== lane.b);
  const rest = links.filter((it) => !main.includes(it) && !inner.includes(it.a) && !inner.includes(it.b));
  const spare = shortest(sites.length, rest, lane);
  const weight = spare.reduce((sum, it) => sum + it.weight, 0);
  return {
    weight: Math.max(Math.floor(1.5 * lane.limit), weight),
    hops: lane.hops && Math.max(Math.floor(1.5 * lane.hops), spare.length),
  };
}

/**
 * So many times the busiest link's load when every lane takes its shortest route.
 * @type {(network: Network, factor: number) => number}
 */
function capacityFor({ sites, links, lanes }, factor) {
  const routes = lanes.map((it) => shortest(sites.length, links, it));
  const loads = links.map((it) => lanes.reduce((sum, { demand }, at) => sum + demand * Number(routes[at].includes(it)), 0));
  return Math.max(5, Math.ceil(factor * Math.max(...loads)));
}

/** @type {(recipes: [string[], number[], number[]][], endings?: string[]) => string[]} */
const names = (recipes, endings = [""]) =>
  recipes
    .flatMap(([families, counts, slacks]) =>
      families.flatMap((family) => counts.flatMap((count) => slacks.map((it) => `${family}-${count}-${it}`))),
    )
    .flatMap((name) => endings.map((ending) => name + ending));

/** The benchmark's forty networks, each named by its family, its sites and its slack. */
export const DRAWN = names([
  [["mesh"], [20, 50, 100], [1.5, 2]],
  [["traffic"], [20, 30, 50], [1.5, 2]],
  [["budget"], [15, 25], [1.3]],
  [["hops"], [15, 25], [2]],
  [["hub", "corner"], [20, 40, 80], [3, 5]],
  [["delay", "homes", "freight"], [30, 60], [1.3, 2]],
]);

/** @type {Record<string, string[]>} */
export const SUITES = {
  plain: DRAWN,
  backup: names(
    [
      [["mesh"], [10, 15, 25], [1.5]],
      [["hub"], [10, 15], [3]],
      [["homes", "freight"], [15, 30], [1.3]],
      [["delay"], [30], [1.3]],
    ],
    ["-link", "-node"],
  ),
  capacity: names(
    [
      [["traffic"], [10, 15, 25], [1.5]],
      [["freight"], [10, 20, 30], [1.3]],
    ],
    ["-cap1", "-cap1.5"],
  ),
};

/**
 * An instance in ndsr's JSON.
 * @param {string} name Such as "hub-20-3", which may end in "-link" or "-node" for backups, or in
 *   "-cap1.5" for capacities.
 * @param {number} seed
 * @returns {string}
 */
export function drawn(name, seed) {
  const [family, count, slack, ending = ""] = name.split("-");
  let state = [...`${seed} ${family} ${count}`].reduce((sum, it) => (131 * sum + it.charCodeAt(0)) % 2 ** 30, 1);
  /** @type {Random} */
  const random = (end) => (state = (48271 * (state || 1)) % (2 ** 31 - 1)) % end;
  const network = FAMILIES[family](random, Number(count), Number(slack));
  const { sites, links, lanes } = network;
  const capacity = ending.startsWith("cap") ? capacityFor(network, Number(ending.slice(3))) : undefined;
  const isProtected = ending === "link" || ending === "node";
  const hops = lanes.some((it) => it.hops) ? 1 : undefined;
  return JSON.stringify({
    version: 1,
    name,
    metrics: hops ? ["weight", "hops"] : ["weight"],
    nodes: sites.map((site, at) => ({ name: `n${at}`, ...site })),
    arcs: links.map(({ a, b, cost, flow, weight }) => ({
      from: `n${a}`,
      to: `n${b}`,
      two_way: true,
      opening_cost: cost,
      flow_cost: flow,
      weights: { weight, hops },
      capacity,
    })),
    commodities: lanes.map((it) => ({
      from: `n${it.a}`,
      to: `n${it.b}`,
      demand: it.demand,
      limits: { weight: it.limit, hops: it.hops },
      ...(isProtected && { backup: ending, backup_limits: backupLimits(network, it) }),
    })),
  });
}
