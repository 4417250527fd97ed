// What the server sends and takes. docs/portal-routes.md has the routes.

type Role = "owner" | "reviewer" | "administrator";
type Verdict = "complies" | "exceeds" | "depends" | "undecided";

interface Session {
  id: number;
  name: string;
  roles: Role[];
  must_change_password: boolean;
  token: string;
  most_upload_bytes: number;
}

interface Vocabulary {
  /** Units of one dimension, the usual one first. */
  units: string[][];
  metres_in: Record<string, number>;
  room_types: string[];
  building_types: string[];
  districts: string[];
  /** The version of the outlines behind the maps; null if there are none. */
  backdrop: number | null;
  standards: {
    name: string;
    yearly: boolean;
    source: string;
    limits: { quantity: string; at_most: string }[];
  }[];
}

/** A value of a case file. Only tables, and lists of tables, have `items`. */
interface CaseNode {
  /** As the file spells it; `name` is in lower case, with underscores. */
  key: string;
  name: string;
  kind: "number" | "text" | "boolean" | "list" | "table";
  line: number;
  /** Of a number, a text or a boolean, without quotes. */
  text?: string;
  /** The value exactly as the file has it; only where there are no `items`. */
  toml?: string;
  comment?: string;
  items?: CaseNode[];
}

/**
 * `toml` sets a value, or adds it to a table or to the top of the file; null removes it. `tables`
 * replaces a list of tables at the top of the file. Their values are TOML too.
 */
type CaseChange =
  | { path: (string | number)[]; toml: string | null }
  | { path: [string]; tables: Record<string, string>[] };

interface Problem {
  cause: string;
  file: string;
  /** 0 where it is not known. */
  line: number;
}

interface Details {
  type: string;
  district: string;
  address: string;
  latitude: number | null;
  longitude: number | null;
}

interface Decision {
  decision: "accepted" | "rejected" | "returned";
  comment: string;
  reviewer: string;
  time: number;
}

interface StoredCase {
  id: number;
  revision: number;
  state: "draft" | "submitted" | "trial";
  title: string;
  /** Such as "building-fire"; "formulas" if it has none. */
  model: string;
  owner: string;
  is_own: boolean;
  can_edit: boolean;
  origin: number | null;
  submitted: number | null;
  details: Details;
  /** Without the case file itself, which is "case.toml". */
  files: { name: string; bytes: number; digest: string }[];
  text: string;
  /** Null if the text is not TOML; `problem` then says why. */
  tree: CaseNode | null;
  problem: Problem | null;
  /** The inputs that still have the template's invented values; and tables, as "places: NAME". */
  examples: string[];
  decisions: Decision[];
}

/** What loading the case showed. */
interface CaseCheck {
  /** False if there was no time to load it. */
  is_checked: boolean;
  problem: Problem | null;
  defaults: { name: string; text: string }[];
  quantities: { name: string; words: string; unit: string }[];
}

/** Where a case stands against all its limits. */
interface Standing {
  verdict: Verdict;
  /** The quantity that has that verdict; empty if it is the one by which the case is ranked. */
  decided_by: string;
  simulated: boolean;
  conditions: number;
  cautions: string[];
  /** What it is ranked by, its bounds and its limit, as they are to be shown. */
  measure: string;
  range: string;
  limit: string;
}

type Block =
  | { kind: "paragraph"; text: string; verdict?: Verdict; simulated?: boolean }
  | { kind: "heading"; text: string }
  | { kind: "list"; items: string[] }
  | { kind: "table"; headers: string[]; rows: string[][] };

interface RunResult {
  problem: Problem | null;
  standing: Standing | null;
  blocks: Block[];
  outputs: string[];
}

interface RunState {
  state: "none" | "waiting" | "running" | "done";
  revision: number;
  ahead?: number;
  seconds?: number;
  most_seconds?: number;
  progress?: string;
  result?: RunResult;
}

interface Submission {
  id: number;
  title: string;
  owner: string;
  type: string;
  district: string;
  address: string;
  /** How many of its inputs are as in its template's invented example. */
  examples: number;
  origin: number | null;
  submitted: number;
  decision: Decision["decision"] | "none";
  standing: Standing;
  rank: number;
  possible_ranks: [number, number];
}

interface Ranking {
  total: number;
  verdicts: Record<Verdict, number>;
  cases: Submission[];
}

interface District {
  name: string;
  verdict: Verdict;
  simulated: boolean;
  verdicts: Record<Verdict, number>;
  /** How many of those that comply have cautions or conditions. */
  qualified: number;
  /** The case with the highest upper bound. */
  highest: Pick<Submission, "id" | "title" | "standing">;
  middle?: [number, number];
}

type MapPoint = [
  id: number,
  latitude: number,
  longitude: number,
  verdict: Verdict,
  simulated: boolean,
  isQualified: boolean,
];

interface ListedCase {
  id: number;
  title: string;
  type: string;
  state: StoredCase["state"];
  changed: number;
  examples: number;
  decision: Submission["decision"];
  standing: Standing | null;
}

interface Account {
  id: number;
  name: string;
  roles: Role[];
  is_disabled: boolean;
  must_change_password: boolean;
}

/** What a page is given. It puts its content into `main`. */
interface PageContext {
  main: HTMLElement;
  session: Session;
  /** Of the case in the address; NaN if there is none. */
  id: number;
}
