// Adds, copies, stretches and removes floors.

import { rounded } from "./geometry.js";
import { addRoom, copyRoom, removeRooms, setWalk } from "./room_edits.js";
import {
  endsIn,
  endsOf,
  floorOfEnd,
  freeName,
  groundOf,
  hasKnownSize,
  isStairs,
  newItem,
  rectOf,
  roomsOn,
  shownOn,
} from "./spaces.js";
import { guessedFlight, isGuessed, stairsAt } from "./stairs.js";

/** @type {(plan: Plan, name: string, isBasement: boolean) => Floor} */
export const newFloor = (plan, name, isBasement) => ({
  ...newItem(plan),
  name,
  isBasement,
  drawing: null,
  drawingWidth: null,
  corner: { x: 0, y: 0 },
});

/** @type {(plan: Plan) => Floor} */
export function addTopFloor(plan) {
  const storeys = plan.floors.filter(({ isBasement }) => !isBasement).length;
  const name = storeys === 0 ? "Ground floor" : freeName(plan.floors, "Floor", storeys + 1);
  const floor = newFloor(plan, name, false);
  plan.floors.push(floor);
  return floor;
}

/** @type {(plan: Plan) => Floor} */
export function addBasement(plan) {
  const isFirst = plan.floors.every(({ name }) => name !== "Basement");
  const floor = newFloor(plan, isFirst ? "Basement" : freeName(plan.floors, "Basement", 2), true);
  plan.floors.unshift(floor);
  return floor;
}

/** @type {(plan: Plan, floor: Floor) => void} */
export function removeFloor(plan, floor) {
  plan.doors = plan.doors.filter((door) =>
    endsOf(door).every((end) => floorOfEnd(plan, end) !== floor),
  );
  removeRooms(plan, roomsOn(plan, floor));
  plan.floors = plan.floors.filter((other) => other !== floor);
}

/**
 * Stairs lead towards the ground. A stairwell that is drawn at ground level, or over this floor's
 * own stairs, is the end of stairs from the next floor. The ground gets a floor above if need be.
 * @type {(plan: Plan, floor: Floor, rect: Rect) => Room}
 */
export function addStairs(plan, floor, rect) {
  const isGround = floor === groundOf(plan);
  const [above, below] = [1, -1].map((step) => plan.floors[plan.floors.indexOf(floor) + step]);
  const starts = isGround ? [above, below] : [floor, floor.isBasement ? below : above];
  const start =
    starts.find((other) => other && !stairsAt(roomsOn(plan, other), rect)) ??
    (isGround && above === undefined ? addTopFloor(plan) : undefined);
  if (start === undefined) {
    throw new Error(
      "There are stairs here already, and they show on both floors that they " +
        "join. To carry them further, add the next floor first.",
    );
  }
  return addRoom(plan, start, start.isBasement ? "stairs-up" : "stairs-down", rect);
}

/**
 * Copies the spaces of the floor below and the doors between them, but never an exit.
 * @type {(plan: Plan, floor: Floor) => void}
 */
export function copyFloorBelow(plan, floor) {
  const below = plan.floors[plan.floors.indexOf(floor) - 1];
  /** @type {Map<Room, Room>} */
  const copies = new Map();
  for (const room of roomsOn(plan, below)) {
    if (!isStairs(room)) copies.set(room, copyRoom(plan, room, floor));
    else if (room.kind === "stairs-down" && !stairsAt(roomsOn(plan, floor), rectOf(room)))
      copyRoom(plan, room, floor);
  }
  /** @type {(end: DoorEnd) => DoorEnd | undefined} */
  const copyOf = (end) => {
    if (floorOfEnd(plan, end) !== below) return undefined;
    const room = copies.get(end.room);
    if (room !== undefined) return { ...end, room };
    const stairs = stairsAt(roomsOn(plan, floor), rectOf(end.room));
    const across = stairs && (endsIn(plan, stairs)[0]?.across ?? null);
    return stairs && { room: stairs, at: 0, across: across ?? null };
  };
  for (const door of [...plan.doors]) {
    const [from, to] = [copyOf(door.from), door.to && copyOf(door.to)];
    if (!from || !to || from.room === to.room) continue;
    const isInWall = [door.from, door.to].some((end) => end && copies.has(end.room));
    if (!isInWall) continue;
    const copy = { ...door, id: ++plan.lastId, from, to };
    if (!isStairs(from.room) && !isStairs(to.room)) plan.doors.push(copy);
    // It is at the other end of other stairs, so none of its places is as it was written.
    else if (
      Object.keys(door.unread).every((key) => key === "width") &&
      endsOf(copy).every(({ room }) => hasKnownSize(room))
    )
      plan.doors.push({ ...copy, opened: {}, ...(isStairs(from.room) && { from: to, to: from }) });
  }
}

/**
 * Stretches a floor's spaces about the corner of its drawing. Doors and flights keep their widths.
 * @type {(plan: Plan, floor: Floor, factor: number) => void}
 */
export function stretchFloor(plan, floor, factor) {
  const stretched = (/** @type {number} */ metres) => rounded(metres * factor);
  const tracedHere = shownOn(plan, floor).filter(
    (room) => room.floor === floor || roomsOn(plan, room.floor).every(isStairs),
  );
  for (const room of tracedHere.filter(hasKnownSize)) {
    room.x = rounded(floor.corner.x + (room.x - floor.corner.x) * factor);
    room.y = rounded(floor.corner.y + (room.y - floor.corner.y) * factor);
    if (isStairs(room)) {
      const { w, h } = rectOf(room);
      const footprint = { w: stretched(w), h: stretched(h) };
      if (isGuessed(room)) setWalk(plan, room, guessedFlight(footprint));
      room.footprint = footprint;
      continue;
    }
    Object.assign(room, { length: stretched(room.length), width: stretched(room.width) });
    for (const end of endsIn(plan, room))
      Object.assign(end, { at: stretched(end.at), across: end.across && stretched(end.across) });
  }
}
