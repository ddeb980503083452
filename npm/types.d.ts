/// <reference lib="dom" />

/** The address, the bytes or the compiled module of `solver_bg.wasm`. */
export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** Loads the solver, by default from beside this module. Await it before anything else. */
export default function init(source?: WasmSource): Promise<{ memory: WebAssembly.Memory }>;

/** The content of a file in any supported format. */
export type FileContent = string | Uint8Array | ArrayBuffer;
/** One file, or several files of tables that make one instance. */
export type Input = FileContent | FileContent[];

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
  /** Commodities for a file that has none. */
  demands?: "all-pairs" | `hub:${string}`;
  /** Sets each missing limit to this multiple of the best route's value. */
  stretch?: number;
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
  routes: { nodes: string[]; arcs: number[] }[];
  /** The commodities that make the instance infeasible. */
  unroutable?: Unroutable[];
  /** After `rootOnly`, each arc's opening variable in the relaxation. */
  relaxation?: number[];
}

export interface Unroutable {
  commodity: number;
  obstacle: "unreachable" | "limit" | "limits-together";
  message: string;
  /** Limits, one per metric and before alpha, under which it would have a route. */
  working_limits: (number | null)[] | null;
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

/** The number of feasible paths over all commodities. */
export function countPaths(input: Input, options?: ReadOptions): number;

/** The text of an MPS or LP file for another solver. */
export function exportModel(input: Input, options: ExportOptions): string;

/** A random instance, as the text of a JSON file. */
export function generate(options: GenerateOptions): string;
