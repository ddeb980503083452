/// <reference lib="dom" />

/** The address, the path in Node, the bytes or the compiled module of `solver_bg.wasm`. */
export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** Loads the solver, by default from beside this module. Await it before anything else. */
export default function init(source?: WasmSource): Promise<{ memory: WebAssembly.Memory }>;

/** The content of a file in any supported format. */
export type FileContent = string | Uint8Array | ArrayBuffer;
/** A network, one file, or several files of tables that make one instance. */
export type Input = Network | FileContent | FileContent[];

/** Values by the name of their metric. */
export type ByMetric = Record<string, number | null | undefined>;

/** An instance as a plain object, with the fields of its JSON. */
export interface Network {
  format?: "ndsr";
  version?: 1;
  name?: string;
  /** What costs are counted in, such as `"EUR"`. It is only shown. */
  currency?: string;
  /** A sum has maxima as its limits, and a product minima. A bare name is a sum. */
  metrics?: (string | { name: string; kind?: "sum" | "product" })[];
  nodes: (string | NetworkNode)[];
  arcs: Arc[];
  commodities?: Commodity[];
}

export interface NetworkNode {
  name: string;
  /** Its place in a drawing, with y downwards. */
  x?: number;
  y?: number;
  /** Degrees, WGS 84. */
  longitude?: number;
  latitude?: number;
}

export interface Arc {
  name?: string;
  from: string;
  to: string;
  /** One opening cost serves both directions. Default: false. */
  two_way?: boolean;
  opening_cost: number;
  /** Per unit of demand. Default: 0. */
  flow_cost?: number;
  /** One for each metric. */
  weights?: ByMetric;
  fixed?: "open" | "closed";
  /** The most demand that it carries; on a two-way link, both directions together. */
  capacity?: number | null;
  /** Arcs with a name in common can fail together. */
  risks?: string[];
}

export interface Commodity {
  name?: string;
  from: string;
  to: string;
  /** Default: 1. */
  demand?: number;
  limits?: ByMetric;
  backup?: Disjoint;
  /** A metric that is left out has the main route's limit. */
  backup_limits?: ByMetric;
  /** Its own values on some arcs, each given by its number from 1 or its name. */
  overrides?: { arc: number | string; flow_cost?: number; weights?: ByMetric }[];
}

/** A backup shares no arc and no risk with its main route, and with `"node"` no inner node either. */
export type Disjoint = "link" | "node";

export type Method =
  | "auto"
  | "branch-and-price"
  | "branch-cut-and-price"
  | "all-path"
  | "arc-flow"
  | "arc-flow-cuts";

/** How to read the input. Each matches the command line's flag of the same name. */
export interface ReadOptions {
  /** Multiplies every limit. Default: 1. */
  alpha?: number;
  /** Roles for columns of a table, each as `"HEADING=ROLE"`. */
  columns?: string[];
  /** The decimal mark, for a table that leaves it in doubt. */
  decimal?: "point" | "comma";
  /** Reads the rows of a table that does not say otherwise as two-way links. */
  twoWay?: boolean;
  /** Reads SNDlib's links, a matrix's pairs or a map's lines as one-way arcs. */
  oneWay?: boolean;
  /** Adds two-way candidate links between nodes with positions, where the file has none. */
  links?: "all" | `nearest:${number}` | "delaunay";
  /** The opening cost of those links per unit of length. Default: 1. */
  costPerKm?: number;
  /** Adds a time metric from the distances. A number is in km/h. */
  speed?: "fibre" | "lorry" | number;
  /** Takes the first name of each pair for the second: `"Berlin.=Berlin"` or `{ "Berlin.": "Berlin" }`. */
  sameNode?: string | string[] | Record<string, string>;
  /** Leaves out the commodities whose demand is 0. */
  skipZeroDemands?: boolean;
  /** Sets limits wherever they are missing: `"hops=3"`, several of those, or `{ hops: 3 }`. */
  limit?: string | string[] | Record<string, number | string>;
  /** Commodities for a file that has none. */
  demands?: "all-pairs" | `hub:${string}` | `hubs:${string}`;
  /** Sets each missing limit to this multiple of the best route's value. */
  stretch?: number;
  /** Gives every commodity a backup of this kind. */
  backup?: Disjoint;
  /** Sets each missing backup limit to this multiple of the main route's. */
  backupStretch?: number;
  /** Enforces the capacity column of a table or topology, which is otherwise not used. */
  capacities?: boolean;
}

export interface SolveOptions extends ReadOptions {
  /** Default: `"auto"`. */
  method?: Method;
  /** Seconds after which the best design so far is returned. */
  timeLimit?: number;
  /** Stops once the gap is at most this many percent. Default: 0. */
  gap?: number;
  /** Stops after the method's root relaxation. */
  rootOnly?: boolean;
  /** What the methods with cuts separate. Default: `"odd-cycles"`. */
  cuts?: "odd-cycles" | "paper" | "paper-one-per-round";
  /** The most threads to use. This package always uses one. */
  threads?: number;
  /** Hears of progress. Returning `"stop"` ends the solve with its best design. */
  onProgress?: (progress: Progress) => unknown;
}

export interface Progress {
  seconds: number;
  objective: number | null;
  bound: number;
  gap: number | null;
  tree_nodes: number;
  /** The best design, when it is new since the last report. */
  design: Solution | null;
}

/** The same object that `ndsr solve --json` prints. Arcs and commodities count from 1. */
export interface Solution {
  version: number;
  /** `feasible` is a design without proof, and `unknown` a stop with no design. */
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  /** The design's opening and flow costs together. */
  objective: number | null;
  /** No design costs less. */
  bound: number | null;
  /** 100 (objective - bound) / objective. */
  gap: number | null;
  root_bound: number | null;
  seconds: number;
  /** The part of `seconds` spent looking for cuts, LP time apart. */
  separation_seconds: number;
  method: string;
  alpha: number;
  tree_nodes: number;
  /** The path variables that were enumerated or generated. */
  paths: number;
  /** The arcs that are paid for. */
  open_arcs: number[];
  /** One per commodity, in the file's order. Empty without a design. */
  routes: (Route & { backup?: Route })[];
  /** The commodities that make the instance infeasible. */
  unroutable?: Unroutable[];
  /** The cut whose capacities make the instance infeasible, if one does. */
  shortfall?: Shortfall;
  /** Names the arcs that the design overloads, if the input's capacities were not enforced. */
  warning?: string;
  /** After `rootOnly`, each arc's opening variable in the relaxation. */
  relaxation?: number[];
}

export interface Route {
  nodes: string[];
  arcs: number[];
}

/** These commodities must cross these arcs, and do not fit. */
export interface Shortfall {
  arcs: number[];
  commodities: number[];
  /** What the arcs carry together. */
  capacity: number;
  /** What has to cross, with backups. */
  demand: number;
  message: string;
}

export interface Unroutable {
  commodity: number;
  obstacle: "unreachable" | "limit" | "limits-together" | "no-backup";
  message: string;
  /** Limits, one per metric and before alpha, under which it would have a route. */
  working_limits: (number | null)[] | null;
  /** What all of its routes need, so that there can be no backup. */
  needs?: ({ arc: number } | { node: string } | { risk: string })[];
  /** Backup limits, one per metric and before alpha, under which it would have a backup. */
  working_backup_limits?: (number | null)[];
}

export interface ExportOptions extends ReadOptions {
  model: "arc-flow" | "all-path";
  format: "mps" | "lp";
}

export interface Size {
  nodes: number;
  arcs: number;
  commodities: number;
}

/** A size, or one of the paper's scenarios 1 to 18 with any changes to it. */
export type GenerateOptions = (Size | ({ scenario: number } & Partial<Size>)) & {
  /** Default: 1. */
  seed?: number | bigint;
  /** L, M or H for each of the paper's beta, gamma, Q_avg and delta Q. Default: `"MMMM"`. */
  levels?: string;
};

/** Finds the cheapest design. It blocks until then, and throws an `Error` for bad input. */
export function solve(input: Input, options?: SolveOptions): Solution;

/** Returns the recomputed cost, or throws what is wrong. `alpha` defaults to the solution's. */
export function check(input: Input, solution: Solution, options?: ReadOptions): number;

/** The instance that the input gives, and what was understood, assumed or left unused. */
export function read(input: Input, options?: ReadOptions): { instance: Network; notes: string[] };

/** The design as the text of a GeoJSON file. The nodes need longitudes and latitudes. */
export function toGeoJson(input: Input, solution: Solution, options?: ReadOptions): string;

/** The number of feasible paths over all commodities. */
export function countPaths(input: Input, options?: ReadOptions): number;

/** The text of an MPS or LP file for another solver. */
export function exportModel(input: Input, options: ExportOptions): string;

/** A random instance, as the text of a JSON file. */
export function generate(options: GenerateOptions): string;
