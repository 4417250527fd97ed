// The floor plan as the editor holds it. In metres; y grows down the page.

interface Spot {
  x: number;
  y: number;
}
interface Rect extends Spot {
  w: number;
  h: number;
}
type Heading = "right" | "left" | "down" | "up";

/** A stretch of wall. Its `axis` coordinate is `at`, and the other runs from `from` to `to`. */
interface Wall {
  axis: "x" | "y";
  at: number;
  from: number;
  to: number;
  outward: 1 | -1;
}

/** One table of the case file. */
interface PlanItem {
  id: number;
  /** As it was opened, by each key's plain name. */
  written: Record<string, { key: string; toml: string }>;
  /** What the editor would have written then. Where it still would, `written` is kept. */
  opened: Record<string, string | null>;
  /** The texts of values that the editor cannot work out. It holds stand-ins for them. */
  unread: Record<string, string>;
}

interface Floor extends PlanItem {
  name: string;
  isBasement: boolean;
  drawing: string | null;
  /** Null until the scale is set. */
  drawingWidth: number | null;
  corner: Spot;
}

/** Any space. Stairs belong to the floor from which people enter them. */
interface Room extends PlanItem, Spot {
  name: string;
  kind: "room" | "corridor" | "stairs-down" | "stairs-up";
  floor: Floor;
  runs: Heading;
  length: number;
  width: number;
  height: number;
  /** The stairwell, of stairs. */
  footprint: { w: number; h: number } | null;
  people: number;
  /** Empty for none. */
  type: string;
}

interface DoorEnd {
  room: Room;
  at: number;
  across: number | null;
}

interface Door extends PlanItem {
  from: DoorEnd;
  /** Null for the outside. */
  to: DoorEnd | null;
  width: number;
}

/** How the case finds the time until smoke blocks the way out. */
interface SmokeChoice {
  source: "given" | "types" | "simulator";
  time: string;
  /** The same as TOML; null if there is none. */
  timeToml: string | null;
  /** How many are counted; NaN if the editor cannot work it out. */
  fires: number;
}

interface Plan {
  /** From the lowest up; never empty. */
  floors: Floor[];
  rooms: Room[];
  doors: Door[];
  /** Doors that name no room of the plan. They are written back as they are. */
  strayDoors: Record<string, string>[];
  smoke: SmokeChoice;
  /** Inputs of the case that the user has agreed to remove. */
  droppedInputs: string[];
  /** The places that the editor gave to rooms are not saved until the user works on them. */
  isLayoutMadeUp: boolean;
  lastId: number;
}

/** Where a door is drawn. The two spots of a door that does not meet are joined by a line. */
interface DoorPlace {
  spots: { spot: Spot; floor: Floor }[];
  wall: Wall;
  meets: boolean;
}

/** A fault stops the verdict; a doubt is put to the user first. */
interface Finding {
  weight: "fault" | "doubt";
  text: string;
  /** The id of what it is about. */
  about?: number;
  remedy?: { label: string; apply: (plan: Plan) => void };
}

type Tool = "select" | "room" | "corridor" | "stairs" | "door" | "scale" | "align";

/** What a gesture shows before it is finished. */
interface Sketch {
  plan?: Plan;
  rect?: Rect;
  line?: [Spot, Spot];
  door?: { wall: Wall; spot: Spot; isExit: boolean };
}
