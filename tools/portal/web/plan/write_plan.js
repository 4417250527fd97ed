// Turns the plan into changes to the case file. What the user did not touch is written as it was.

import { inputOf, quoted, tablesOf } from "../common/case_tree.js";
import { inMetres } from "./numbers.js";
import { hasKnownSize } from "./spaces.js";

/** @typedef {Record<string, string | null>} Values TOML by key; null to leave the key out */

/** @type {(metres: number) => string} */
const length = (metres) => quoted(inMetres(metres));

/** @type {(floor: Floor) => Values} */
export function floorValues({ name, drawing, drawingWidth, corner }) {
  const ofDrawing = (/** @type {number | null} */ metres) =>
    drawing !== null && metres ? length(metres) : null;
  return {
    name: quoted(name),
    drawing: drawing && quoted(drawing),
    drawing_width: ofDrawing(drawingWidth),
    drawing_x: ofDrawing(corner.x),
    drawing_y: ofDrawing(corner.y),
  };
}

/** @type {(room: Room) => Values} */
export const roomValues = (room) => ({
  name: quoted(room.name),
  kind: room.kind === "room" ? null : quoted(room.kind),
  type: room.type === "" ? null : quoted(room.type),
  people: room.people === 0 ? null : String(room.people),
  length: length(room.length),
  width: length(room.width),
  height: length(room.height),
});

/** @type {(room: Room) => Values} */
export const layoutValues = (room) => ({
  floor: quoted(room.floor.name),
  x: length(room.x),
  y: length(room.y),
  runs: room.runs === "right" ? null : quoted(room.runs),
  footprint: room.footprint && `[${length(room.footprint.w)}, ${length(room.footprint.h)}]`,
});

/** @type {(item: PlanItem, name: string, value: string | null) => string | null} */
const keptOrNew = ({ written, opened, unread }, name, value) =>
  name in unread || opened[name] === value ? (written[name]?.toml ?? null) : value;

/**
 * A place in the far wall repeats the room's own size, which may be in feet or name an input.
 * @type {(end: DoorEnd | null, place: "at" | "across") => string | null}
 */
function placeValue(end, place) {
  const metres = end?.[place] ?? null;
  if (end === null || metres === null) return null;
  const size = place === "at" ? "length" : "width";
  return metres < end.room[size]
    ? length(metres)
    : keptOrNew(end.room, size, length(end.room[size]));
}

/** @type {(door: Door) => Values} */
export const doorValues = ({ from, to, width }) => ({
  from: quoted(from.room.name),
  to: quoted(to?.room.name ?? "outside"),
  width: length(width),
  at: placeValue(from, "at"),
  across: placeValue(from, "across"),
  enters_at: placeValue(to, "at"),
  enters_across: placeValue(to, "across"),
});

/** @type {(item: PlanItem, values: Values) => Record<string, string>} */
function tableOf(item, values) {
  const { written } = item;
  return Object.fromEntries(
    Object.keys({ ...written, ...values }).flatMap((name) => {
      const toml = name in values ? keptOrNew(item, name, values[name]) : written[name].toml;
      return toml === null ? [] : [[written[name]?.key ?? name, toml]];
    }),
  );
}

/** @type {(node: CaseNode) => string} */
export function tomlOf({ toml, kind, items = [] }) {
  if (toml !== undefined) return toml;
  if (kind === "list") return `[${items.map(tomlOf).join(", ")}]`;
  return `{ ${items.map((item) => `${quoted(item.key)} = ${tomlOf(item)}`).join(", ")} }`;
}

/** @type {(table: CaseNode) => Record<string, string>} */
export const tableAsWritten = ({ items = [] }) =>
  Object.fromEntries(items.map((item) => [item.key, tomlOf(item)]));

/** @type {(tree: CaseNode | null) => Record<string, Record<string, string>[]>} */
export const storedTables = (tree) =>
  Object.fromEntries(
    ["floors", "rooms", "doors"].map((name) => [name, tablesOf(tree, name).map(tableAsWritten)]),
  );

/** @type {(plan: Plan) => Record<string, Record<string, string>[]>} */
export function planTables({ floors, rooms, doors, strayDoors, isLayoutMadeUp }) {
  // A place that rests on a stand-in for the room's size would be wrong.
  const hasPlace = (/** @type {Room} */ room) =>
    "x" in room.written || (!isLayoutMadeUp && hasKnownSize(room));
  return {
    floors: floors
      .filter(({ written }) => !isLayoutMadeUp || "name" in written)
      .map((floor) => tableOf(floor, floorValues(floor))),
    rooms: rooms.map((room) =>
      tableOf(room, { ...roomValues(room), ...(hasPlace(room) && layoutValues(room)) }),
    ),
    doors: [...doors.map((door) => tableOf(door, doorValues(door))), ...strayDoors],
  };
}

/**
 * The inputs of the case whose place the plan takes.
 * @type {(plan: Plan, stored: StoredCase) => string[]}
 */
export function replacedInputs(plan, stored) {
  if (plan.rooms.length === 0) return [];
  const names = ["evacuation_time", "queue_time", "evacuation_probability", ...plan.droppedInputs];
  if (stored.examples.includes("occupants")) names.push("occupants");
  return [...new Set(names)].filter((name) => inputOf(stored, name) !== undefined);
}

/** @type {(plan: Plan, saved: SmokeChoice) => CaseChange[]} */
function smokeChanges({ smoke }, saved) {
  const time = ({ source, timeToml } = smoke) => (source === "given" ? timeToml : null);
  const changes = [];
  if (time() !== time(saved)) changes.push({ path: ["inputs", "blocking_time"], toml: time() });
  if (!Object.is(smoke.fires, saved.fires) && !Number.isNaN(smoke.fires))
    changes.push({ path: ["simulation", "fires"], toml: String(smoke.fires) });
  return changes;
}

/**
 * @param {Plan} plan
 * @param {StoredCase} stored
 * @param {SmokeChoice} savedSmoke the choice that it holds
 * @returns {CaseChange[]}
 */
export function changesFor(plan, stored, savedSmoke) {
  const before = storedTables(stored.tree);
  return [
    ...Object.entries(planTables(plan))
      .filter(([name, tables]) => JSON.stringify(tables) !== JSON.stringify(before[name]))
      .map(([name, tables]) => /** @type {CaseChange} */ ({ path: [name], tables })),
    ...replacedInputs(plan, stored).map((name) => ({ path: ["inputs", name], toml: null })),
    ...smokeChanges(plan, savedSmoke),
  ];
}
