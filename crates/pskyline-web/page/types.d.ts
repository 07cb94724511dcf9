// What the server sends, as `src/explore` writes it. Rows count from 0.

interface Wish {
  term: string;
  way: "low" | "high" | "around" | "between" | "order" | "open";
  values: string[];
  within: string;
  error?: string;
}

interface Flags {
  sheet: string | null;
  records: string | null;
  delimiter: string | null;
  encoding: string | null;
  decimal: [string | null, string][];
  na: string[];
  dateFormat: string | null;
  headerRow: number | null;
  noHeader: boolean;
  transpose?: boolean;
  lastRow: number | null;
  keepTotal: boolean;
}

type Answer = "first" | "second" | "third" | "fourth" | "fifth" | "none" | "neither" | "skip";
/** The most important first. A member of a tier is a wish, by its place, or tiers of its own. */
type Tiers = (number | Tiers)[][];
type Arrangement = { text: string } | { tiers: Tiers } | { weights: number[] };
type Setting = Partial<Record<"limit" | "by" | "per" | "across", string>>;
/** The rows that were shown, and then the answer. */
type Reply = (number | Answer)[];
type Standing = "list" | "front" | "beaten";

interface Spec {
  reading: Flags;
  wishes: Wish[];
  filters: string[];
  limits: string[];
  by: string[];
  per: string[];
  across: string[];
  said: { like: number[]; dislike: number[]; answers: Reply[] };
  choices: number | null;
  method: string;
  arrangement: Arrangement | null;
  isArranged: boolean;
  /** Each with its words. */
  setAside: [Setting, string][];
}

/** Each has one of these keys. */
interface Change {
  reading?: Partial<Flags>;
  setting?: { old?: Setting; new?: Setting };
  attribute?: { old?: Wish; new?: Wish };
  attributes?: Wish[];
  method?: string;
  arrange?: Arrangement | null;
  like?: number;
  dislike?: number;
  unmark?: number;
  answer?: Reply;
  takeBack?: number;
  propose?: null;
  state?: string;
  retract?: number;
}

interface Remedy {
  label: string;
  flags?: Partial<Flags>;
  filter?: string;
  term?: string;
}

interface Column {
  name: string;
  term: string;
  type: string;
  missing: number;
  values: string;
  note: string | null;
  isOrdered: boolean;
  isWords: boolean;
  middle: string | null;
  words: string[] | null;
  canBeOrdered: boolean;
  /** Whether it is text with numbers in it. */
  holdsNumbers: boolean;
  remedies: Remedy[];
}

interface Source {
  name: string;
  error: string | null;
  rowCount: number;
  notes: string[];
  columns: Column[];
  sheets: string[];
  sheet: string | null;
  /** The column that holds the addresses of pictures. */
  pictures: number | null;
  proposal: Proposal;
}

/** Each remark follows the name of its column. */
interface Proposal {
  wishes: Wish[];
  cautions: [string, string][];
  leftOut: [string, string][];
}

interface Offer {
  label: string;
  /** The statement. */
  text: string;
}

type Cell = string | { address: string };

interface Named {
  row: number;
  name: string | null;
  picture: string | null;
  /** Whether it stands for its repeats, of which its number names just one. */
  isAlternative: boolean;
}

interface Line {
  name: string;
  values: Cell[];
  /** The places of the rows that are best in it. */
  best: number[];
  column: number | null;
}

interface SideBySide {
  rows: Named[];
  lines: Line[];
  others: Line[];
}

type Place = [x: number, y: number];

interface Look {
  standing: Standing;
  isDoubtful: boolean;
  isLiked: boolean;
  isDisliked: boolean;
  hue: number;
}

/** One row: a dot, or a line. */
interface Trace {
  row: number;
  name: string;
  look: Look;
  places: (Place | null)[];
  bars: Place[][];
}

interface Drawing {
  size: Place;
  /** Those of a scatter's two axes. */
  titles: string[];
  rules: Place[][];
  rows: Trace[];
  leaders: Place[][];
  texts: { text: string; at: Place; anchor: string; role: string; hue: number }[];
  legend: [Look, string][];
  key: [name: string, hue: number][];
  remarks: string[];
}

/** The rows that suit several people, of whom the first is the one at the page. */
interface Together {
  names: string[];
  heading: string;
  /** Whose limits clash. The rows are then the closest, and each breaks some. */
  warning: string | null;
  rows: (Named & { places: string[]; values: [name: string, value: Cell][]; breaks: string | null })[];
  favourites: Named[];
  remarks: string[];
}

interface Result {
  basis: "nothing" | "marks" | "hand";
  inScope: number;
  frontSize: number | null;
  listSize: number;
  list: (Named & { chance: string | null; share: number | null; values: string[] })[];
  covers: string | null;
  names: string[];
  nameColumn: number | null;
  heading: string;
  remarks: string[];
  expression: string;
  graph: { layers: string[][]; edges: [string, string][] };
  tiers: Tiers;
  areTiersExact: boolean;
  weights: number[] | null;
  question: SideBySide | null;
  /** Why the questions should end, if they should. */
  stop: string | null;
  isReady: boolean;
  hints: { sentence: string; condition: string }[];
  nearMiss: { words: string; cells: [string, Cell][] } | null;
  said: { text: string; undoing: Change; isDoubted: boolean }[];
  notes: string[];
  together: Together | null;
  /** The columns that differ between repeats. */
  varying: number[];
  isNoisy: boolean;
  /** The names of its axes, and the two to start with. */
  plot: { names: string[]; telling: number[] } | null;
}

interface Calls {
  command: Record<string, string>;
  python: string;
}

interface Exports extends Calls {
  sql: Record<string, string>;
  /** For the joint list, if the answers are saved. */
  joint: Calls | null;
}

interface State {
  status: { version: number; canUndo: boolean; canRedo: boolean; saving: [text: string, isWarning: boolean] | null };
  hasExample: boolean;
  uploadLimit: number | null;
  source: Source | null;
  spec: Spec;
  /** In place of the source's, within the limits. */
  proposal: Proposal | null;
  notes: string[];
  fault: string | null;
  result: Result | null;
}

interface RowPage {
  total: number;
  rows: { row: number; standing: Standing; cells: Cell[]; bars: (number | null)[] }[];
}

/** The shares of the weight between which a row leads, and the rows that pass it there. */
interface Leeway {
  name: string;
  now: number;
  shares: [number, number];
  rivals: [string | null, string | null];
}

interface Why {
  row: Named;
  cells: [string, Cell][];
  words: string;
  pair: SideBySide | null;
  rivals: { name: string; gains: string; losses: string }[];
  leeway: Leeway[] | null;
}
