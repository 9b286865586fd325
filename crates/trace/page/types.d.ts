// A recorded run, as src/model.rs writes it, and the shapes that the page's modules pass around.

type Id = string;

interface Span {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

interface Trace {
  file: string;
  language: string;
  lines: [style: string, text: string][][];
  hasInputBlock: boolean;
  lacksInput: boolean;
  steps: Step[];
  ending: { kind: "finished" } | { kind: "failed" | "stopped"; message: string };
}

interface Step {
  number: number;
  kind: "statement" | "return" | "raise" | "end" | "error";
  depth: number;
  at?: Span;
  ran?: Span;
  sentence: string;
  console?: { printed?: string; read?: string }[];
  set?: Record<Id, Part>;
  unset?: Id[];
  changed?: Id[];
  lookups?: Lookup[];
}

type Lookup = { kind: "caller"; from: Id; to: Id } | { kind: "inherited"; through: Id[]; to: Id };

type Part = { kind: "stack"; frames: Id[] } | Frame | Box | Slot;

interface Frame {
  kind: "frame";
  title: string;
  folded?: boolean;
  at?: Span;
  scopes: { label?: string; level: number; slots: Id[] }[];
}

interface Box {
  kind: "box";
  form: "object" | "class" | "closure" | "array" | "list" | "cell" | "thunk";
  title: string;
  at?: Span;
  copyOf?: Id;
  forcing?: boolean;
  unused?: string[];
  slots: Id[];
}

interface Slot {
  kind: "slot";
  name: string;
  role: string;
  text: string;
  style: string;
  to?: Id;
  shares?: Id;
  hidden?: boolean;
}

interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

type Rect = Point & Size;

/** The room that a box needs at its largest. */
interface Build extends Size {
  nameWidth: number;
  /** For an array whose elements stand side by side. */
  strip?: { cellWidth: number; columns: number };
}

/** A box with the boxes that are laid out as its children. */
interface Tree {
  id: Id;
  size: Size;
  /** Boxes of one kind make a chain or a tree together. */
  signature: string;
  children: Tree[];
}

/** Where the frames and the boxes are, for a whole run. */
interface Layout {
  frames: { width: number; nameWidth: number };
  boxes: Map<Id, Build & Point>;
  /** The largest picture. */
  extent: Size;
}

/** Where an arrow may end: it reaches the grid point `at`, and goes on to `tip`. */
interface Port {
  at: Point;
  tip: Point;
  cost: number;
}

/** What is drawn at one step, and where. */
interface Scene {
  /** The frames and the boxes. */
  blocks: Map<Id, Rect>;
  rows: Map<Id, { rect: Rect; slot: Slot; owner: Id }>;
  frames: Id[];
}

/** What the editor tells a page that it holds. */
type Order =
  | { type: "show"; trace?: Trace; number?: number; takesInput: boolean }
  | { type: "problem"; text: string };

declare const acquireVsCodeApi: (() => { postMessage(message: object): void }) | undefined;

/** A stretch of steps, with both its ends. */
interface Life {
  first: number;
  last: number;
}
