// Adds, reshapes and removes spaces, so that their doors stay true.

import { slideDoor } from "./door_edits.js";
import { isPlaced, placeOf, possibleSpots } from "./door_places.js";
import { facing, nearestWall, rounded, spotOn, wallsOf } from "./geometry.js";
import {
  doorsOf,
  endsIn,
  freeName,
  hasKnownSize,
  isStairs,
  newItem,
  placeIn,
  rectOf,
  runsSideways,
} from "./spaces.js";
import { guessedFlight, isGuessed } from "./stairs.js";

/** @type {(plan: Plan, floor: Floor, kind: Room["kind"], rect: Rect) => Room} */
export function addRoom(plan, floor, kind, { x, y, w, h }) {
  const isFlight = isStairs({ kind });
  const stem = isFlight ? "Stairs" : kind === "room" ? "Room" : "Corridor";
  /** @type {Room} */
  const room = {
    ...newItem(plan),
    name: freeName(plan.rooms, stem),
    kind,
    floor,
    x,
    y,
    runs: w >= h ? "right" : "down",
    height: 3,
    people: 0,
    type: "",
    ...(isFlight ? guessedFlight({ w, h }) : { length: Math.max(w, h), width: Math.min(w, h) }),
    footprint: isFlight ? { w, h } : null,
  };
  plan.rooms.push(room);
  return room;
}

/** @type {(plan: Plan, room: Room, floor: Floor) => Room} */
export function copyRoom(plan, room, floor) {
  const name = freeName(plan.rooms, room.name.replace(/\s*\d+$/, "") || "Room");
  const copy = { ...room, id: ++plan.lastId, name, floor, unread: { ...room.unread } };
  plan.rooms.push(copy);
  return copy;
}

/** @type {(plan: Plan, rooms: Room[]) => void} */
export function removeRooms(plan, rooms) {
  plan.rooms = plan.rooms.filter((room) => !rooms.includes(room));
  plan.doors = plan.doors.filter(
    ({ from, to }) => !rooms.includes(from.room) && (to === null || !rooms.includes(to.room)),
  );
}

/**
 * A door in the far wall stays there. If the old size was a stand-in, that is only a door for which
 * the file gives no place.
 * @type {(plan: Plan, room: Room, size: "length" | "width", metres: number) => void}
 */
export function setSize(plan, room, size, metres) {
  const place = size === "length" ? "at" : "across";
  for (const door of doorsOf(plan, room)) {
    const end = door.from.room === room ? door.from : door.to;
    const old = end?.[place] ?? null;
    if (end === null || old === null) continue;
    const isFar =
      size in room.unread
        ? place === "at" && end === door.from && !("at" in door.written)
        : old >= room[size];
    end[place] = isFar ? metres : Math.min(old, metres);
  }
  delete room.unread[size];
  room[size] = metres;
}

/** @type {(plan: Plan, room: Room, size: { length: number, width: number }) => void} */
export function setWalk(plan, room, { length, width }) {
  setSize(plan, room, "length", length);
  setSize(plan, room, "width", width);
}

/**
 * The length is the longer side, since a crowd is taken to fill the width. A room whose doors have
 * no place across cannot be turned so.
 * @type {(plan: Plan, room: Room, rect: Rect) => void}
 */
function resize(plan, room, rect) {
  const old = rectOf(room);
  const ends = endsIn(plan, room)
    .filter(({ across }) => across !== null)
    .map((end) => {
      const [spot] = possibleSpots(end);
      const wall = /** @type {Wall} */ (nearestWall(Object.values(wallsOf(old)), spot));
      const isInWall = Math.abs(spot[wall.axis] - wall.at) < 0.01;
      return { end, spot: isInWall ? spotOn(wallsOf(rect)[facing(wall)], spot) : spot };
    });
  const isWide = rect.w > rect.h;
  if (doorsOf(plan, room).every(isPlaced) && rect.w !== rect.h && isWide !== runsSideways(room))
    room.runs = isWide ? "right" : "down";
  const [length, width] = runsSideways(room) ? [rect.w, rect.h] : [rect.h, rect.w];
  setWalk(plan, room, { length, width });
  Object.assign(room, { x: rect.x, y: rect.y });
  for (const { end, spot } of ends) Object.assign(end, placeIn(room, spot));
}

/**
 * Moves or resizes a space. Its exits go with it. Its other doors stay where they are in the wall
 * that it shares, and are left as links if it no longer shares one.
 * @type {(plan: Plan, room: Room, rect: Rect) => void}
 */
export function reshape(plan, room, rect) {
  const old = rectOf(room);
  const doors = doorsOf(plan, room).map((door) => {
    const other = door.from.room === room ? door.to : door.from;
    return { door, stays: other && !isStairs(other.room) ? possibleSpots(other)[0] : null };
  });
  const isResized = rect.w !== old.w || rect.h !== old.h;
  if (isResized && isStairs(room)) {
    if (isGuessed(room)) setWalk(plan, room, guessedFlight(rect));
    room.footprint = { w: rect.w, h: rect.h };
  } else if (isResized) {
    resize(plan, room, rect);
  }
  Object.assign(room, { x: rounded(rect.x), y: rounded(rect.y) });
  if (room.x !== old.x || room.y !== old.y) for (const key of ["x", "y"]) delete room.unread[key];
  if (!hasKnownSize(room)) return;
  for (const { door, stays } of doors) {
    if (door.to !== null || isResized)
      slideDoor(plan, door, stays ?? placeOf(plan, door).spots[0].spot);
  }
}
