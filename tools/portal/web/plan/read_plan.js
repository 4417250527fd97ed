// Reads the plan out of a case file's tree.

import { find, inputOf, tablesOf } from "../common/case_tree.js";
import { arrange } from "./arrange.js";
import { addTopFloor, newFloor } from "./floor_edits.js";
import { isStairs, newItem, rectOf } from "./spaces.js";
import {
  doorValues,
  floorValues,
  layoutValues,
  roomValues,
  tableAsWritten,
  tomlOf,
} from "./write_plan.js";

/** @type {(text: string) => string} */
const plainWord = (text) => text.toLowerCase().replace(/[\s_-]+/g, "-");

/** Reads one table's values, and notes those that it cannot work out. */
class TableReader {
  /**
   * @param {CaseNode} table
   * @param {Plan} plan
   * @param {(text: string) => number} metresOf NaN if it cannot tell
   */
  constructor(table, plan, metresOf) {
    this.table = table;
    this.metresOf = metresOf;
    this.item = newItem(plan);
    for (const node of table.items ?? []) {
      const name = Object.hasOwn(this.item.written, node.name) ? `again ${node.key}` : node.name;
      this.item.written[name] = { key: node.key, toml: tomlOf(node) };
    }
  }

  /** @param {string} name */
  text(name) {
    return find(this.table, name)?.text;
  }

  /**
   * @template Value
   * @param {string} name
   * @param {(text: string) => Value | undefined} read
   */
  value(name, read) {
    const node = find(this.table, name);
    const value = node?.text === undefined ? undefined : read(node.text);
    if (node !== undefined && value === undefined)
      this.item.unread[name] = node.text ?? tomlOf(node);
    return value;
  }

  /** @type {(name: string, least?: number) => number | undefined} */
  metres(name, least = -Infinity) {
    return this.value(name, (text) =>
      this.metresOf(text) >= least ? this.metresOf(text) : undefined,
    );
  }

  /** @type {(name: string, standIn: number) => number} */
  size(name, standIn) {
    const metres = this.metres(name, 0.01);
    if (metres === undefined) this.item.unread[name] ??= "";
    return metres ?? standIn;
  }

  /** @type {<Word extends string>(name: string, words: readonly Word[]) => Word | undefined} */
  word(name, words) {
    return this.value(name, (text) => words.find((word) => word === plainWord(text)));
  }
}

/** @type {(reader: TableReader, plan: Plan) => Floor} */
function readFloor(reader, plan) {
  const name = reader.text("name") ?? "";
  return {
    ...newFloor(plan, name, /^(basement|cellar)\b/i.test(name)),
    ...reader.item,
    drawing: reader.text("drawing") ?? null,
    drawingWidth: reader.metres("drawing_width", 0.01) ?? null,
    corner: { x: reader.metres("drawing_x") ?? 0, y: reader.metres("drawing_y") ?? 0 },
  };
}

/**
 * A room that the file does not place has an x of NaN.
 * @type {(reader: TableReader, plan: Plan, vocabulary: Vocabulary) => Room}
 */
function readRoom(reader, plan, { room_types }) {
  const word = reader.word(
    "kind",
    /** @type {const} */ (["room", "corridor", "stairs-down", "stairs-up", "stairs"]),
  );
  const kind = word === "stairs" ? "stairs-down" : (word ?? "room");
  const [x, y] = ["x", "y"].map((name) => reader.metres(name) ?? NaN);
  const [w, h] = [...(reader.item.written.footprint?.toml.matchAll(/["']([^"']*)["']/g) ?? [])].map(
    ([, text]) => reader.metresOf(text),
  );
  const floor = plan.floors.find(({ name }) => name === reader.text("floor"));
  return {
    ...reader.item,
    name: reader.text("name") ?? "",
    kind,
    floor: floor ?? plan.floors[0],
    x: floor === undefined || Number.isNaN(y) ? NaN : x,
    y,
    runs: reader.word("runs", /** @type {const} */ (["right", "left", "down", "up"])) ?? "right",
    length: reader.size("length", 6),
    width: reader.size("width", 4),
    height: reader.metres("height", 0.01) ?? 3,
    footprint: isStairs({ kind }) && w > 0 && h > 0 ? { w, h } : null,
    people: reader.value("people", (text) => (/^\d+$/.test(text) ? Number(text) : undefined)) ?? 0,
    type: reader.word("type", room_types) ?? "",
  };
}

/** @type {(reader: TableReader, rooms: Map<string | undefined, Room>) => Door | null} */
function readDoor(reader, rooms) {
  const [from, to] = [rooms.get(reader.text("from")), rooms.get(reader.text("to"))];
  const isExit = plainWord(reader.text("to") ?? "") === "outside";
  if (from === undefined || from === to || (to === undefined && !isExit)) return null;
  /** @type {(room: Room, at: string, across: string, usual: number) => DoorEnd} */
  const end = (room, at, across, usual) => ({
    room,
    at: reader.metres(at, 0) ?? usual,
    across: reader.metres(across, 0) ?? (across in reader.item.unread ? 0 : null),
  });
  return {
    ...reader.item,
    width: reader.size("width", 0.8),
    from: end(from, "at", "across", from.length),
    to: to === undefined || isExit ? null : end(to, "enters_at", "enters_across", 0),
  };
}

/**
 * The text itself, unless it is the name of an input.
 * @type {(stored: StoredCase, text: string) => string}
 */
const resolved = (stored, text) => inputOf(stored, text.trim())?.text ?? text;

/** @type {(stored: StoredCase) => SmokeChoice} */
export function readSmoke(stored) {
  const time = inputOf(stored, "blocking_time");
  const fires = resolved(stored, find(find(stored.tree, "simulation"), "fires")?.text ?? "0");
  const hasTypes =
    tablesOf(stored.tree, "rooms").some((room) => find(room, "type")) ||
    ["room_type", "burning_rate"].some((name) => inputOf(stored, name));
  const source = time === undefined && hasTypes ? "types" : "given";
  return {
    source: find(stored.tree, "fire_output") ? "simulator" : source,
    time: time === undefined ? "" : (time.text ?? tomlOf(time)),
    timeToml: time === undefined ? null : tomlOf(time),
    fires: /^\d+$/.test(fires) ? Number(fires) : NaN,
  };
}

/** @type {(item: PlanItem, values: import("./write_plan.js").Values) => void} */
function noteOpened(item, values) {
  item.opened = Object.fromEntries(
    Object.entries(values).filter(([name]) => !(name in item.unread)),
  );
}

/** @type {(stored: StoredCase, vocabulary: Vocabulary) => Plan} */
export function readPlan(stored, vocabulary) {
  const metresOf = (/** @type {string} */ text) => {
    const parts = /^\s*(-?\d+(?:\.\d+)?(?:e-?\d+)?)\s*(\S+)\s*$/.exec(resolved(stored, text));
    return parts === null ? NaN : Number(parts[1]) * vocabulary.metres_in[parts[2]];
  };
  /** @type {Plan} */
  const plan = {
    floors: [],
    rooms: [],
    doors: [],
    strayDoors: [],
    smoke: readSmoke(stored),
    droppedInputs: [],
    isLayoutMadeUp: false,
    lastId: 0,
  };
  const readers = (/** @type {string} */ name) =>
    tablesOf(stored.tree, name).map((table) => new TableReader(table, plan, metresOf));
  plan.floors = readers("floors").map((reader) => readFloor(reader, plan));
  for (const floor of plan.floors) noteOpened(floor, floorValues(floor));
  const hasFloors = plan.floors.length > 0;
  if (!hasFloors) addTopFloor(plan);
  plan.rooms = readers("rooms").map((reader) => readRoom(reader, plan, vocabulary));
  const named = new Map([...plan.rooms].reverse().map((room) => [room.name, room]));
  for (const reader of readers("doors")) {
    const door = readDoor(reader, named);
    if (door === null) plan.strayDoors.push(tableAsWritten(reader.table));
    else plan.doors.push(door);
  }
  const unplaced = new Set(plan.rooms.filter(({ x }) => Number.isNaN(x)));
  const hasBrokenLayout = [...unplaced].some(({ written }) => written.floor ?? written.x);
  arrange(plan, unplaced, !hasFloors && unplaced.size === plan.rooms.length);
  const basements = plan.floors
    .slice(0, -1)
    .map(
      (floor) =>
        floor.isBasement ||
        plan.rooms.some((room) => room.floor === floor && room.kind === "stairs-up"),
    );
  plan.floors.forEach((floor, level) => (floor.isBasement = level <= basements.lastIndexOf(true)));
  for (const stairs of plan.rooms.filter(isStairs)) {
    const { w, h } = rectOf(stairs);
    stairs.footprint = { w, h };
  }
  for (const room of plan.rooms) {
    const { footprint, ...layout } = layoutValues(room);
    noteOpened(room, {
      ...roomValues(room),
      ...((!unplaced.has(room) || "x" in room.unread || "y" in room.unread) && layout),
      ...("footprint" in room.written && { footprint }),
    });
  }
  for (const door of plan.doors) noteOpened(door, doorValues(door));
  return { ...plan, isLayoutMadeUp: unplaced.size > 0 && !hasBrokenLayout };
}
