// The benchmark's table, and the check that its runs agree.

/** @typedef {import("./platforms.js").Result} Result */
/** @typedef {{ label: string, ours: Result[], peer: Result | null }} Row */

/** General solvers meet their rows only to about this relative precision. */
const AGREEMENT = 1e-6;

/** @type {(result: Result) => boolean} */
export const proved = ({ status }) => status === "optimal" || status === "infeasible";

/** @type {(values: number[]) => number} */
const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** @type {(result: Result) => number} */
function gap(result) {
  const { objective, bound } = result;
  if (proved(result)) return 0;
  return objective ? (100 * (objective - (bound ?? 0))) / objective : 100;
}

/** @type {(result: Result) => boolean} */
const hasGap = (result) => proved(result) || result.objective !== null;

/**
 * A run that reached its limit is counted at that limit.
 * @type {(limit: number) => (result: Result) => number}
 */
const countedAt = (limit) => (result) => (proved(result) ? result.seconds : limit);

/**
 * The sooner proof, or with none, the smaller gap.
 * @type {(known: Result | null, other: Result) => Result}
 */
export function better(known, other) {
  if (!known || proved(known) !== proved(other)) return known && proved(known) ? known : other;
  return (proved(known) ? known.seconds <= other.seconds : gap(known) <= gap(other)) ? known : other;
}

/**
 * No run's bound may pass another's design. Two different optima break that too.
 * @param {Row[]} rows
 * @returns {string[]}
 */
export function contradictions(rows) {
  return rows.flatMap(({ label, ours, peer }) => {
    const results = peer ? [...ours, peer] : ours;
    const cost = Math.min(...results.map(({ objective }) => objective ?? Infinity));
    const bounds = results.map((it) => (it.status === "infeasible" ? Infinity : (it.bound ?? 0)));
    const bound = Math.max(...bounds);
    const sound = bound <= cost + AGREEMENT * Math.max(1, cost);
    return sound ? [] : [`${label}: one run has a design of ${cost}, another a bound of ${bound}`];
  });
}

/**
 * A Markdown table of the times to a proof.
 * @param {Row[]} rows
 * @param {string[]} methods
 * @param {string | null} peerName
 * @param {number} timeLimit
 * @param {string[]} [models] The peer's.
 * @param {number} [peerLimit]
 * @returns {string}
 */
export function table(rows, methods, peerName, timeLimit, models = ["all-path"], peerLimit = timeLimit) {
  const columns = [["file", ...rows.map(({ label }) => label), "geometric mean"]];
  columns.push(["cost", ...rows.map(({ ours }) => bestCost(ours)), ""]);
  const peers = rows.map(({ peer }) => peer);
  if (peerName) columns.push(...runColumns(peerName, peers, countedAt(peerLimit)));
  methods.forEach((method, at) => {
    const results = rows.map(({ ours }) => ours[at]);
    columns.push(...runColumns(method, results, countedAt(timeLimit)));
    if (peerName) columns.push(ratioColumn(results, peers, countedAt(peerLimit)));
  });
  const own = peerName && peerLimit !== timeLimit ? `, and ${peerLimit} s for ${peerName}` : "";
  const notes = [
    `Limit ${timeLimit} s${own}. A run marked * reached it and is counted at it, with its gap.`,
  ];
  if (peerName) {
    const version = peers.find((peer) => peer)?.version ?? "";
    const model = models.length > 1 ? `better of ${models.join(" and ")}` : `${models[0]} model`;
    notes.push(`${peerName} ${version} solves the ${model} on one thread, to a gap of 0.`);
    notes.push("A ratio is its time over ours; a dash means too large a model or no proof of ours.");
  }
  return `${markdown(columns)}\n\n${notes.join("\n")}`;
}

/**
 * A Markdown table of each run's time to its first design and its last gap, for networks that are
 * too hard to prove, and how each method compares with the peer.
 * @param {Row[]} rows
 * @param {string[]} methods
 * @param {string | null} peerName
 * @returns {string}
 */
export function progressTable(rows, methods, peerName) {
  /** @type {(name: string, results: (Result | null)[]) => string[][]} */
  const pair = (name, results) => [
    [`${name} first s`, ...results.map((it) => it?.first?.toFixed(3) ?? "–")],
    ["gap", ...results.map((it) => (it && hasGap(it) ? `${gap(it).toFixed(2)}%` : "–"))],
  ];
  const columns = [["file", ...rows.map(({ label }) => label)]];
  if (peerName) columns.push(...pair(peerName, rows.map(({ peer }) => peer)));
  columns.push(...methods.flatMap((method, at) => pair(method, rows.map(({ ours }) => ours[at]))));
  const notes = peerName ? methods.map((method, at) => comparison(rows, at, method, peerName)) : [];
  return [markdown(columns), ...notes].join("\n\n");
}

/** @type {(rows: Row[], at: number, method: string, peerName: string) => string} */
function comparison(rows, at, method, peerName) {
  const both = rows.flatMap(({ ours, peer }) => (peer ? [{ own: ours[at], peer }] : []));
  const noLarger = both.filter(({ own, peer }) => hasGap(own) && gap(own) <= gap(peer)).length;
  const theirs = both.filter(({ peer }) => proved(peer));
  const ratios = theirs.filter(({ own }) => proved(own)).map(({ own, peer }) => peer.seconds / own.seconds);
  const speed = ratios.length > 0 ? `, ${geometricMean(ratios).toFixed(1)}x as fast in geometric mean` : "";
  return (
    `The gap of ${method} is no larger than that of ${peerName} on ${noLarger} of ${both.length}. ` +
    `Of the ${theirs.length} that ${peerName} proves, it proves ${ratios.length}${speed}.`
  );
}

/** @type {(results: Result[]) => string} */
function bestCost(results) {
  const cost = Math.min(...results.map(({ objective }) => objective ?? Infinity));
  return Number.isFinite(cost) ? String(cost) : "–";
}

/**
 * The seconds of one solver and, in WASM, its peak memory.
 * @param {string} name
 * @param {(Result | null)[]} results
 * @param {(result: Result) => number} counted
 * @returns {string[][]}
 */
function runColumns(name, results, counted) {
  /** @type {(result: Result | null) => string} */
  const cell = (result) => {
    if (!result) return "–";
    return counted(result).toFixed(3) + (proved(result) ? "" : `* (${gap(result).toFixed(2)}%)`);
  };
  const mean = results.every((it) => it !== null) ? geometricMean(results.map(counted)) : null;
  const seconds = [`${name} s`, ...results.map(cell), mean?.toFixed(3) ?? "–"];
  if (!results.some((it) => it?.bytes)) return [seconds];
  const megabytes = results.map((it) => (it?.bytes ? (it.bytes / 2 ** 20).toFixed(0) : "–"));
  return [seconds, ["MB", ...megabytes, ""]];
}

/**
 * @param {Result[]} ours
 * @param {(Result | null)[]} peers
 * @param {(result: Result) => number} counted
 * @returns {string[]}
 */
function ratioColumn(ours, peers, counted) {
  const ratios = peers.map((peer, at) =>
    peer && proved(ours[at]) ? counted(peer) / counted(ours[at]) : null,
  );
  // A peer that reached its limit would have taken longer, so its ratio is a floor.
  const floors = peers.map((peer) => peer !== null && !proved(peer));
  /** @type {(ratio: number | null, floor: boolean) => string} */
  const cell = (ratio, floor) => (ratio === null ? "–" : `${floor ? "≥ " : ""}${ratio.toFixed(1)}x`);
  const mean = ratios.every((ratio) => ratio !== null) ? geometricMean(ratios) : null;
  const cells = ratios.map((ratio, at) => cell(ratio, floors[at]));
  return ["ratio", ...cells, cell(mean, floors.includes(true))];
}

/** @type {(columns: string[][]) => string} */
function markdown(columns) {
  const padded = columns.map((cells, at) => {
    const width = Math.max(3, ...cells.map((cell) => cell.length));
    const [heading, ...rest] = cells.map((it) => (at ? it.padStart(width) : it.padEnd(width)));
    return [heading, "-".repeat(width - 1) + (at ? ":" : "-"), ...rest];
  });
  return padded[0].map((_, row) => `| ${padded.map((it) => it[row]).join(" | ")} |`).join("\n");
}
