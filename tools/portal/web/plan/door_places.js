// Where a door is drawn. That follows from what is simulated, so the two cannot disagree.

import {
  beyond,
  distance,
  gapTo,
  holds,
  least,
  nearestIn,
  nearestWall,
  opposite,
  overlapDepth,
  spotOn,
  thickestWall,
  tolerance,
  wallsOf,
} from "./geometry.js";
import { inMetres } from "./numbers.js";
import {
  endsOf,
  floorOfEnd,
  groundOf,
  isFarEnd,
  isStairs,
  rectOf,
  shownOn,
  spotIn,
  standsIn,
} from "./spaces.js";

/**
 * The spots that a door's end may mean. With no place across, it may be in either side wall.
 * @type {(end: DoorEnd) => Spot[]}
 */
export function possibleSpots({ room, at, across }) {
  if (across !== null) return [spotIn(room, at, across)];
  if (at <= 0 || at >= room.length) return [spotIn(room, at, room.width / 2)];
  return [spotIn(room, at, 0), spotIn(room, at, room.width)];
}

/** @type {(room: Room, spot: Spot) => Wall} */
const wallAt = (room, spot) =>
  /** @type {Wall} */ (nearestWall(Object.values(wallsOf(rectOf(room))), spot));

/** @type {(stairs: Room, isFar: boolean) => Wall} */
export const endWall = (stairs, isFar) =>
  wallsOf(rectOf(stairs))[isFar ? stairs.runs : opposite[stairs.runs]];

/**
 * The nearest space straight out from a spot in a wall of `room`.
 * @param {Room[]} spaces
 * @param {Room} room
 * @param {Wall} wall
 * @param {Spot} spot
 */
export function spaceBeyond(spaces, room, wall, spot) {
  const isSameWell = (/** @type {Room} */ other) =>
    isStairs(room) && isStairs(other) && standsIn(room, other);
  const gaps = spaces
    .filter((other) => other !== room && !isSameWell(other))
    .map((other) => ({ room: other, gap: gapTo(wall, spot, rectOf(other)) }));
  const nearest = least(gaps, ({ gap }) => gap);
  return nearest && { ...nearest, isNextDoor: nearest.gap <= thickestWall + tolerance };
}

/**
 * An exit with no place across is drawn in a wall that has nothing behind it, if there is one.
 * @type {(plan: Plan, door: Door) => DoorPlace}
 */
function placeOfExit(plan, door) {
  const { room, at } = door.from;
  const floor = floorOfEnd(plan, door.from);
  const places = possibleSpots(door.from).map((spot) => ({ spot, wall: wallAt(room, spot) }));
  if (!isPlaced(door) && !isStairs(room)) {
    for (const across of [0, room.width]) {
      const wall = wallAt(room, spotIn(room, room.length / 2, across));
      places.push({ wall, spot: spotOn(wall, spotIn(room, at, across), door.width) });
    }
  }
  const { spot, wall } =
    (places.length > 1 &&
      places.find(
        (place) => !spaceBeyond(shownOn(plan, floor), room, place.wall, place.spot)?.isNextDoor,
      )) ||
    places[0];
  return { spots: [{ spot, floor }], wall, meets: true };
}

/**
 * Stairs may turn, so a door may be in any wall of a stairwell. It is drawn from its other side.
 * @type {(plan: Plan, door: Door) => DoorPlace}
 */
export function placeOf(plan, door) {
  const { from, to } = door;
  if (to === null) return placeOfExit(plan, door);
  const [near, far] = isStairs(from.room) ? [to, from] : [from, to];
  const farRect = rectOf(far.room);
  const pairs = possibleSpots(near).flatMap((here) =>
    (isStairs(far.room) ? [nearestIn(farRect, here)] : possibleSpots(far)).map((there) => [
      here,
      there,
    ]),
  );
  const [here, there] = least(pairs, ([a, b]) => distance(a, b)) ?? pairs[0];
  const floors = [floorOfEnd(plan, near), floorOfEnd(plan, far)];
  const gap = isStairs(near.room)
    ? -overlapDepth(rectOf(near.room), farRect)
    : distance(here, there);
  const meets = floors[0] === floors[1] && gap <= thickestWall + tolerance;
  return {
    spots: [
      { spot: here, floor: floors[0] },
      { spot: there, floor: floors[1] },
    ],
    wall: isStairs(far.room) && meets ? wallAt(far.room, there) : wallAt(near.room, here),
    meets,
  };
}

/**
 * Whether it is no door in a wall, but the open end of stairs, in a hall or on the next flight.
 * @type {(door: Door) => boolean}
 */
export const isLanding = ({ from, to }) =>
  to !== null && isFarEnd(from) && standsIn(from.room, to.room);

/** @type {(plan: Plan, stairs: Room) => Door | undefined} */
export const landingOf = (plan, stairs) =>
  plan.doors.find((door) => door.from.room === stairs && isLanding(door));

/**
 * Whether the file says just where the door is, so that the editor may move it.
 * @type {(door: Door) => boolean}
 */
export const isPlaced = (door) =>
  endsOf(door).every(({ room, across }) => isStairs(room) || across !== null) &&
  !["at", "enters_at", "across", "enters_across"].some((key) => key in door.unread);

/**
 * Why an opening in a wall may not lead to safety; empty if nothing speaks against it.
 * @type {(plan: Plan, floor: Floor, room: Room, wall: Wall, spot: Spot) => string}
 */
export function doubtAboutExit(plan, floor, room, wall, spot) {
  if (floor !== groundOf(plan)) return `It is on “${floor.name}”, which is not at ground level.`;
  const faced = spaceBeyond(shownOn(plan, floor), room, wall, spot);
  if (faced?.isNextDoor) return `It opens into “${faced.room.name}”.`;
  if (faced !== undefined) {
    return (
      `It faces “${faced.room.name}”, ${inMetres(faced.gap)} away, so it may open into a ` +
      "closed yard, or a part of the building that is not drawn."
    );
  }
  const outside = beyond(wall, spot, 2 * thickestWall);
  const other = plan.rooms.find((space) => space.floor !== floor && holds(rectOf(space), outside));
  return other === undefined
    ? ""
    : `“${other.name}” on “${other.floor.name}” reaches beyond ` +
        "it, so it may open into a part of the building that is not drawn.";
}
