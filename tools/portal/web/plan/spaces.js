// Where rooms, corridors and stairs lie, and the places in them.

import { centreOf, clamp, holds, nearestIn, rounded, tolerance } from "./geometry.js";

/** @type {(plan: Plan) => PlanItem} */
export const newItem = (plan) => ({ id: ++plan.lastId, written: {}, opened: {}, unread: {} });

/**
 * @template {PlanItem} Item
 * @param {Item[]} items
 * @param {number} id which one of them must have
 */
export const withId = (items, id) => /** @type {Item} */ (items.find((item) => item.id === id));

/**
 * The first of "Room 1", "Room 2" and so on that is free.
 * @type {(items: { name: string }[], stem: string, first?: number) => string}
 */
export function freeName(items, stem, first = 1) {
  const taken = new Set(items.map(({ name }) => name));
  let number = first;
  while (taken.has(`${stem} ${number}`)) ++number;
  return `${stem} ${number}`;
}

/** @type {(room: Pick<Room, "kind">) => boolean} */
export const isStairs = ({ kind }) => kind.startsWith("stairs");

/** @type {(room: Room) => boolean} */
export const hasKnownSize = ({ unread }) => !("length" in unread || "width" in unread);

/** @type {(room: Room) => boolean} */
export const runsSideways = ({ runs }) => runs === "right" || runs === "left";

/** @type {(room: Room) => Rect} */
export function rectOf(room) {
  const { x, y, length, width, footprint } = room;
  if (footprint !== null) return { x, y, ...footprint };
  return runsSideways(room) ? { x, y, w: length, h: width } : { x, y, w: width, h: length };
}

/**
 * Where a place along and across a space is drawn. Stairs are squeezed into their stairwell.
 * @type {(room: Room, at: number, across: number) => Spot}
 */
export function spotIn(room, at, across) {
  const { x, y, w, h } = rectOf(room);
  const share = clamp(at / room.length, 0, 1);
  const along = room.runs === "left" || room.runs === "up" ? 1 - share : share;
  const side = clamp(across / room.width, 0, 1);
  return runsSideways(room)
    ? { x: x + along * w, y: y + side * h }
    : { x: x + side * w, y: y + along * h };
}

/**
 * The place in a room or corridor that is nearest to a spot.
 * @type {(room: Room, spot: Spot) => { at: number, across: number }}
 */
export function placeIn(room, spot) {
  const { x, y } = nearestIn(rectOf(room), spot);
  const [along, across] = runsSideways(room) ? [x - room.x, y - room.y] : [y - room.y, x - room.x];
  const at = room.runs === "left" || room.runs === "up" ? room.length - along : along;
  /** @type {(metres: number, most: number) => number} */
  const kept = (metres, most) => (metres > most - tolerance ? most : rounded(metres));
  return { at: kept(at, room.length), across: kept(across, room.width) };
}

/** @type {(stairs: Room, space: Room) => boolean} */
export const standsIn = (stairs, space) => holds(rectOf(space), centreOf(rectOf(stairs)));

/** @type {(plan: Plan) => Floor} */
export const groundOf = ({ floors }) =>
  floors.find((floor) => !floor.isBasement) ?? floors[floors.length - 1];

/**
 * The floor to line this one up with: the one below, or for a basement the one above.
 * @type {(plan: Plan, floor: Floor) => Floor | undefined}
 */
export const guideFor = ({ floors }, floor) =>
  floors[floors.indexOf(floor) + (floor.isBasement ? 1 : -1)];

/**
 * The floor at the far end of stairs. It is their own if the plan has no floor there.
 * @type {(plan: Plan, stairs: Room) => Floor}
 */
export const arrivalOf = ({ floors }, { floor, kind }) =>
  floors[floors.indexOf(floor) + (kind === "stairs-up" ? 1 : -1)] ?? floor;

/** @type {(end: DoorEnd) => boolean} */
export const isFarEnd = ({ room, at }) => isStairs(room) && at > room.length / 2;

/** @type {(plan: Plan, end: DoorEnd) => Floor} */
export const floorOfEnd = (plan, end) =>
  isFarEnd(end) ? arrivalOf(plan, end.room) : end.room.floor;

/** @type {(plan: Plan, floor: Floor) => Room[]} */
export const roomsOn = (plan, floor) => plan.rooms.filter((room) => room.floor === floor);

/**
 * The stairs of other floors that end on this one.
 * @type {(plan: Plan, floor: Floor) => Room[]}
 */
export const arrivalsOn = (plan, floor) =>
  plan.rooms.filter(
    (room) => isStairs(room) && room.floor !== floor && arrivalOf(plan, room) === floor,
  );

/** @type {(plan: Plan, floor: Floor) => Room[]} */
export const shownOn = (plan, floor) => [...roomsOn(plan, floor), ...arrivalsOn(plan, floor)];

/** @type {(door: Door) => DoorEnd[]} */
export const endsOf = ({ from, to }) => (to === null ? [from] : [from, to]);

/** @type {(plan: Plan, room: Room) => Door[]} */
export const doorsOf = (plan, room) =>
  plan.doors.filter(({ from, to }) => from.room === room || to?.room === room);

/** @type {(plan: Plan, room: Room) => DoorEnd[]} */
export const endsIn = (plan, room) =>
  doorsOf(plan, room)
    .flatMap(endsOf)
    .filter((end) => end.room === room);

/** @type {(rooms: Room[]) => number} */
export const peopleIn = (rooms) => rooms.reduce((sum, { people }) => sum + people, 0);

/** @type {(door: Door) => string} */
export const doorInWords = ({ from, to }) =>
  to === null
    ? `exit from “${from.room.name}”`
    : `door from “${from.room.name}” to “${to.room.name}”`;
