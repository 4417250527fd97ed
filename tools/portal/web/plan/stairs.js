// Joins floors by stairs.

import { newEnd } from "./door_edits.js";
import { endWall, landingOf } from "./door_places.js";
import { centreOf, clamp, holds, middleOf, rounded } from "./geometry.js";
import {
  arrivalOf,
  arrivalsOn,
  endsIn,
  isFarEnd,
  isStairs,
  newItem,
  rectOf,
  roomsOn,
  standsIn,
} from "./spaces.js";

/**
 * A first guess at the walk, for two narrow flights that turn on a landing.
 * @type {(well: { w: number, h: number }) => { length: number, width: number }}
 */
export const guessedFlight = ({ w, h }) => ({
  length: rounded(Math.max(10, 2 * Math.max(w, h))),
  width: rounded(clamp(Math.min(w, h) / 2, 0.3, 0.9)),
});

/** @type {(stairs: Room) => boolean} */
export function isGuessed(stairs) {
  const { length, width } = guessedFlight(rectOf(stairs));
  return stairs.length === length && stairs.width === width;
}

/** @type {(spaces: Room[], rect: Rect) => Room | undefined} */
export const stairsAt = (spaces, rect) =>
  spaces.find((room) => isStairs(room) && holds(rectOf(room), centreOf(rect)));

/**
 * The space that stairs end in: the next flight, or else the room that they stand in. Stairs from
 * a basement share the foot of those from above.
 * @type {(plan: Plan, stairs: Room) => Room | undefined}
 */
function spaceAtEnd(plan, stairs) {
  const floor = arrivalOf(plan, stairs);
  if (floor === stairs.floor) return undefined;
  const rect = rectOf(stairs);
  const fromAbove =
    stairs.kind === "stairs-up"
      ? arrivalsOn(plan, floor).filter(({ kind }) => kind === "stairs-down")
      : [];
  return (
    stairsAt([...roomsOn(plan, floor), ...fromAbove], rect) ??
    roomsOn(plan, floor).find((room) => standsIn(stairs, room))
  );
}

/** @type {(stairs: Room, space: Room) => number} */
const narrowerFlight = (stairs, space) =>
  Math.min(stairs.width, isStairs(space) ? space.width : Infinity);

/**
 * Opens the far end of stairs into a space.
 * @type {(plan: Plan, stairs: Room, space: Room) => Door}
 */
export function addLanding(plan, stairs, space) {
  const floor = arrivalOf(plan, stairs);
  const spot = middleOf(endWall(stairs, true));
  const door = {
    ...newItem(plan),
    from: { ...newEnd(plan, stairs, floor, spot), at: stairs.length },
    to: newEnd(plan, space, floor, spot),
    width: Math.max(0.3, narrowerFlight(stairs, space)),
  };
  plan.doors.push(door);
  return door;
}

/** @type {(plan: Plan, stairs: Room) => string} */
function landingState(plan, stairs) {
  const space = spaceAtEnd(plan, stairs);
  if (space === undefined) return "";
  return JSON.stringify([
    space.id,
    stairs.width,
    isStairs(space) ? space.width : [rectOf(space), rectOf(stairs), stairs.runs],
  ]);
}

/**
 * Makes the landings anew wherever an edit has changed what stairs end in. Others are left alone,
 * so a landing that the user took away stays away.
 * @type {(before: Plan, plan: Plan) => void}
 */
export function renewLandings(before, plan) {
  for (const stairs of plan.rooms.filter(isStairs)) {
    const old = before.rooms.find(({ id }) => id === stairs.id);
    if (landingState(plan, stairs) === (old ? landingState(before, old) : "")) continue;
    const was = old && landingOf(before, old);
    const space = spaceAtEnd(plan, stairs);
    const isSameSpace = old !== undefined && spaceAtEnd(before, old)?.id === space?.id;
    if (isSameSpace && was === undefined) continue;
    plan.doors = plan.doors.filter(({ id }) => id !== was?.id);
    if (space === undefined) continue;
    if (!isSameSpace && !isStairs(space) && endsIn(plan, stairs).some(isFarEnd)) continue;
    const made = addLanding(plan, stairs, space);
    // A landing that was narrower than its flights has a door, which a wider flight does not widen.
    if (isSameSpace && was?.to && was.width < narrowerFlight(was.from.room, was.to.room))
      made.width = Math.min(made.width, was.width);
  }
}
