// Puts doors into walls, and keeps them there.

import { isLanding, isPlaced, landingOf, placeOf, spaceBeyond } from "./door_places.js";
import {
  alongWall,
  distance,
  facing,
  least,
  middleOf,
  nearestWall,
  opposite,
  overlap,
  sharedWalls,
  spotOn,
  wallsOf,
} from "./geometry.js";
import {
  doorsOf,
  endsIn,
  endsOf,
  floorOfEnd,
  hasKnownSize,
  isFarEnd,
  isStairs,
  newItem,
  placeIn,
  rectOf,
  shownOn,
  standsIn,
} from "./spaces.js";

/**
 * A place for a door in a wall of `room`. With no `other` behind the wall, it would be an exit.
 * @typedef {{ floor: Floor, room: Room, other: Room | null, wall: Wall, spot: Spot }} Opening
 */

/**
 * The spaces whose walls take doors. Stairs that end in another space have none of their own there.
 * @type {(plan: Plan, floor: Floor) => Room[]}
 */
const walledOn = (plan, floor) =>
  shownOn(plan, floor).filter((room) => room.floor === floor || !landingOf(plan, room));

/**
 * The stretch of a wall around a spot that has no space behind it.
 * @type {(spaces: Room[], room: Room, wall: Wall, spot: Spot) => Wall}
 */
function freeStretch(spaces, room, wall, spot) {
  const along = alongWall(wall, spot);
  const covered = spaces
    .filter((other) => other !== room && !(isStairs(room) && standsIn(room, other)))
    .flatMap((other) => sharedWalls(rectOf(room), rectOf(other)))
    .filter((shared) => facing(shared) === facing(wall));
  return {
    ...wall,
    from: Math.max(wall.from, ...covered.map(({ to }) => to).filter((to) => to <= along)),
    to: Math.min(wall.to, ...covered.map(({ from }) => from).filter((from) => from >= along)),
  };
}

/**
 * @param {Plan} plan
 * @param {Floor} floor
 * @param {Spot} near
 * @param {number} reach how far from a wall `near` may be
 * @param {number} width of the door
 * @returns {Opening | null}
 */
export function openingNear(plan, floor, near, reach, width) {
  const spaces = walledOn(plan, floor);
  const walls = spaces.flatMap((room) =>
    Object.values(wallsOf(rectOf(room))).map((wall) => ({ room, wall })),
  );
  const nearest = least(walls, ({ wall }) => distance(spotOn(wall, near), near));
  if (nearest === undefined || distance(spotOn(nearest.wall, near), near) > reach) return null;
  const { room } = nearest;
  const faced = spaceBeyond(spaces, room, nearest.wall, spotOn(nearest.wall, near, width));
  const other = faced?.isNextDoor ? faced.room : null;
  const wall =
    other === null
      ? freeStretch(spaces, room, nearest.wall, spotOn(nearest.wall, near, width))
      : sharedWalls(rectOf(room), rectOf(other)).find(
          (shared) => facing(shared) === facing(nearest.wall),
        );
  return wall === undefined ? null : { floor, room, other, wall, spot: spotOn(wall, near, width) };
}

/**
 * A space has a place across for all its doors or for none. Stairs need none, and are entered at
 * 0 m on their own floor, and at their far end on the other.
 * @type {(plan: Plan, room: Room, floor: Floor, spot: Spot) => DoorEnd}
 */
export function newEnd(plan, room, floor, spot) {
  const [first] = endsIn(plan, room);
  const hasAcross = first === undefined ? !isStairs(room) : first.across !== null;
  const { at, across } = isStairs(room)
    ? { at: room.floor === floor ? 0 : room.length, across: room.width / 2 }
    : placeIn(room, spot);
  return { room, at, across: hasAcross ? across : null };
}

/**
 * Throws if no door can be made there.
 * @type {(plan: Plan, opening: Opening) => void}
 */
export function checkOpening(plan, { room, other }) {
  const unknown = [room, other].find((space) => space !== null && !hasKnownSize(space));
  if (unknown) {
    throw new Error(
      `“${unknown.name}” is not drawn to scale, as the editor cannot work out its ` +
        "size. Select it and type its size first.",
    );
  }
  if (isStairs(room) && other !== null && isStairs(other))
    throw new Error("Draw the landing between two stairwells as a corridor, with a door to each.");
  if (isStairs(room) && other === null && doorsOf(plan, room).some(({ to }) => to === null))
    throw new Error(`“${room.name}” has an exit already. Select it to change its width.`);
}

/** @type {(plan: Plan, opening: Opening, width: number) => Door} */
export function addDoor(plan, opening, width) {
  checkOpening(plan, opening);
  const { floor, room, other, wall, spot } = opening;
  const from = newEnd(plan, room, floor, spot);
  const to = other && newEnd(plan, other, floor, spot);
  // An exit of stairs is drawn in their end wall, so they are turned to have it there.
  if (to === null && isStairs(room))
    room.runs = isFarEnd(from) ? facing(wall) : opposite[facing(wall)];
  const door = { ...newItem(plan), from, to, width };
  const leadsOn = (/** @type {DoorEnd} */ end) =>
    isFarEnd(end) ? 0 : ["room", "corridor", "stairs-down", "stairs-up"].indexOf(end.room.kind) + 1;
  if (to !== null && leadsOn(to) < leadsOn(from)) Object.assign(door, { from: to, to: from });
  plan.doors.push(door);
  return door;
}

/**
 * The stretch of wall that a door may slide along; none if its two spaces do not touch.
 * @type {(plan: Plan, door: Door, near: Spot) => Wall | undefined}
 */
export function wallFor(plan, door, near) {
  const { from, to } = door;
  if (to === null) {
    const { spots, wall } = placeOf(plan, door);
    return freeStretch(walledOn(plan, spots[0].floor), from.room, wall, spots[0].spot);
  }
  if (isLanding(door) || floorOfEnd(plan, from) !== floorOfEnd(plan, to)) return undefined;
  const [inner, outer] = isStairs(to.room) ? [to, from] : [from, to];
  const [a, b] = [rectOf(inner.room), rectOf(outer.room)];
  return nearestWall([...sharedWalls(a, b), ...(overlap(a, b) ? sharedWalls(b, a) : [])], near);
}

/**
 * Moves a door to the spot of its wall that is nearest to `near`.
 * @type {(plan: Plan, door: Door, near: Spot) => void}
 */
export function slideDoor(plan, door, near) {
  const ends = endsOf(door);
  const wall = wallFor(plan, door, near);
  if (wall === undefined || !isPlaced(door) || !ends.every(({ room }) => hasKnownSize(room)))
    return;
  for (const end of ends.filter(({ room }) => !isStairs(room)))
    Object.assign(end, placeIn(end.room, spotOn(wall, near, door.width)));
}

/**
 * The middle of each wall of a room that could take a door, for those who use no mouse.
 * @type {(plan: Plan, floor: Floor, room: Room) => Opening[]}
 */
export function openingsOf(plan, floor, room) {
  const spaces = walledOn(plan, floor);
  if (!spaces.includes(room)) return [];
  const inner = spaces
    .filter((other) => other !== room)
    .flatMap((other) =>
      sharedWalls(rectOf(room), rectOf(other))
        .slice(0, 1)
        .map((wall) => ({ other, wall })),
    );
  const outer = Object.values(wallsOf(rectOf(room)))
    .filter((wall) => !spaceBeyond(spaces, room, wall, middleOf(wall))?.isNextDoor)
    .map((wall) => ({ other: null, wall }));
  return [...inner, ...outer].map((way) => ({ ...way, floor, room, spot: middleOf(way.wall) }));
}

/**
 * An exit that a space was drawn or moved against is a door to that space.
 * @type {(plan: Plan, room: Room) => Door[]} the exits that were changed
 */
export function closeExitsAt(plan, room) {
  return plan.doors.filter((door) => {
    if (door.to !== null || !isPlaced(door)) return false;
    const {
      spots: [{ spot, floor }],
      wall,
    } = placeOf(plan, door);
    const faced = spaceBeyond(walledOn(plan, floor), door.from.room, wall, spot);
    if (!faced?.isNextDoor || ![door.from.room, faced.room].includes(room)) return false;
    door.to = newEnd(plan, faced.room, floor, spot);
    return true;
  });
}
