// Lays out the spaces that a case file does not place. No size and no door is changed.

import { possibleSpots } from "./door_places.js";
import { addBasement, addTopFloor } from "./floor_edits.js";
import { boundsOf, overlap, rounded } from "./geometry.js";
import { endsOf, floorOfEnd, isFarEnd, isStairs, rectOf, shownOn } from "./spaces.js";

/** @typedef {Map<Room, { here: DoorEnd, there: DoorEnd | null }[]>} Ways */

/** @type {(plan: Plan) => Ways} */
function waysOf(plan) {
  /** @type {Ways} */
  const ways = new Map(plan.rooms.map((room) => [room, []]));
  for (const door of plan.doors) {
    for (const here of endsOf(door))
      ways.get(here.room)?.push({ here, there: here === door.from ? door.to : door.from });
  }
  return ways;
}

/** @type {(end: DoorEnd) => number} */
const riseTo = (end) => (!isFarEnd(end) ? 0 : end.room.kind === "stairs-up" ? 1 : -1);

/**
 * Counts storeys along the stairs. The lowest exit of each part of the building is on the ground.
 * @type {(plan: Plan, ways: Ways) => void}
 */
function shareOutFloors(plan, ways) {
  const mostStoreys = 200;
  const [ground] = plan.floors;
  /** @type {Set<Room>} */
  const done = new Set();
  for (const start of plan.rooms) {
    if (done.has(start)) continue;
    const levels = new Map([[start, 0]]);
    const exits = [];
    for (const [room, level] of levels) {
      for (const { here, there } of ways.get(room) ?? []) {
        if (there === null) exits.push(level + riseTo(here));
        else if (!levels.has(there.room))
          levels.set(there.room, level + riseTo(here) - riseTo(there));
      }
    }
    const lowest = Math.min(...(exits.length > 0 ? exits : levels.values()));
    for (const [room, level] of levels) {
      const index = () => plan.floors.indexOf(ground) + ((level - lowest) % mostStoreys);
      while (index() < 0) addBasement(plan);
      while (index() >= plan.floors.length) addTopFloor(plan);
      room.floor = plan.floors[index()];
      done.add(room);
    }
  }
}

/**
 * Tries to put the room of `end` against the door by which it joins a room that has its place.
 * @type {(end: DoorEnd, placed: DoorEnd, taken: Rect[]) => boolean}
 */
function putAgainst(end, placed, taken) {
  const { room } = end;
  if (isStairs(room) && isStairs(placed.room) && room.floor !== placed.room.floor) {
    const { x, y, w, h } = rectOf(placed.room);
    Object.assign(room, { x, y, runs: placed.room.runs, footprint: { w, h } });
    return true;
  }
  for (const runs of /** @type {const} */ (["right", "left", "down", "up"])) {
    for (const target of possibleSpots(placed)) {
      Object.assign(room, { x: 0, y: 0, runs });
      for (const spot of possibleSpots(end)) {
        Object.assign(room, { x: rounded(target.x - spot.x), y: rounded(target.y - spot.y) });
        const rect = rectOf(room);
        if (![rectOf(placed.room), ...taken].some((other) => overlap(other, rect))) return true;
      }
    }
  }
  return false;
}

/**
 * @param {Plan} plan
 * @param {Set<Room>} unplaced
 * @param {boolean} findsFloors whether the rooms have no floors either
 */
export function arrange(plan, unplaced, findsFloors) {
  if (unplaced.size === 0) return;
  const ways = waysOf(plan);
  if (findsFloors) shareOutFloors(plan, ways);
  const placed = new Set(plan.rooms.filter((room) => !unplaced.has(room)));
  const takenFor = (/** @type {Room} */ room) =>
    shownOn(plan, room.floor)
      .filter((other) => placed.has(other))
      .map(rectOf);
  const putApart = (/** @type {Room} */ room) => {
    const bounds = boundsOf(takenFor(room));
    const y = bounds === null ? 0 : Math.ceil(bounds.y + bounds.h + 2);
    Object.assign(room, { x: 0, y, runs: "right" });
  };
  const spreadFrom = (/** @type {Room[]} */ queue) => {
    for (const room of queue) {
      for (const { here, there } of ways.get(room) ?? []) {
        if (there === null || placed.has(there.room)) continue;
        const level = plan.floors.indexOf(floorOfEnd(plan, here)) - riseTo(there);
        if (!findsFloors && !("floor" in there.room.written))
          there.room.floor = plan.floors[level] ?? there.room.floor;
        if (!putAgainst(there, here, takenFor(there.room))) putApart(there.room);
        placed.add(there.room);
        queue.push(there.room);
      }
    }
  };
  spreadFrom([...placed]);
  const doorCount = (/** @type {Room} */ room) => ways.get(room)?.length ?? 0;
  for (const room of [...unplaced].sort((a, b) => doorCount(b) - doorCount(a))) {
    if (placed.has(room)) continue;
    putApart(room);
    placed.add(room);
    spreadFrom([room]);
  }
}
