// What is under the pointer, and what it snaps to.

import { isLanding, placeOf } from "./door_places.js";
import { alongWall, distance, holds, least, rounded, spotOn } from "./geometry.js";
import { guideFor, hasKnownSize, isStairs, rectOf, roomsOn, shownOn } from "./spaces.js";

/** @typedef {{ spot: Spot, right: number, down: number }} Handle each way is -1, 0 or 1 */

/** @type {(room: Room) => Handle[]} */
export function handlesOf(room) {
  if (!hasKnownSize(room)) return [];
  const { x, y, w, h } = rectOf(room);
  return [-1, 0, 1]
    .flatMap((right) =>
      [-1, 0, 1].map((down) => ({
        right,
        down,
        spot: { x: x + (w * (right + 1)) / 2, y: y + (h * (down + 1)) / 2 },
      })),
    )
    .filter(({ right, down }) => right !== 0 || down !== 0);
}

/** @type {(plan: Plan, floor: Floor, near: Spot, reach: number) => Door | undefined} */
export function doorAt(plan, floor, near, reach) {
  return least(
    plan.doors.filter((door) => !isLanding(door)),
    (door) => {
      const { spots, wall, meets } = placeOf(plan, door);
      const half = meets ? door.width / 2 : 0;
      const gap = Math.min(
        ...spots
          .filter((end) => end.floor === floor)
          .map(({ spot }) => {
            const [at, middle] = [spot[wall.axis], alongWall(wall, spot)];
            return distance(
              spotOn({ ...wall, at, from: middle - half, to: middle + half }, near),
              near,
            );
          }),
      );
      return gap <= reach ? gap : Infinity;
    },
  );
}

/**
 * Stairs are drawn over rooms, and a smaller space would be lost in a larger one.
 * @type {(plan: Plan, floor: Floor, spot: Spot) => Room | undefined}
 */
export function roomAt(plan, floor, spot) {
  const under = shownOn(plan, floor).filter((room) => holds(rectOf(room), spot));
  return under.find(isStairs) ?? least(under, ({ length, width }) => length * width);
}

export class Snapper {
  /**
   * @param {import("./editor.js").Editor} editor
   * @param {number} reach in metres, of a neighbour's wall
   * @param {number} [movingId] of a space that must not snap to itself
   */
  constructor({ plan, floor, step, showsGuide }, reach, movingId) {
    const guide = showsGuide && guideFor(plan, floor);
    const rects = [...shownOn(plan, floor), ...(guide ? roomsOn(plan, guide) : [])]
      .filter(({ id }) => id !== movingId)
      .map(rectOf);
    this.edges = {
      x: rects.flatMap(({ x, w }) => [x, x + w]),
      y: rects.flatMap(({ y, h }) => [y, y + h]),
    };
    // On a drawing, a longer reach would cross walls, and make rooms and corridors too wide.
    this.reach = Math.min(reach, floor.drawing === null ? 0.4 : 0.08);
    this.step = step;
    /** While set, it snaps only to the centimetre. */
    this.isOff = false;
  }

  /**
   * Where something starts if either of its sides snaps.
   * @type {(axis: "x" | "y", start: number, size?: number) => number}
   */
  along(axis, start, size = 0) {
    const starts = this.isOff ? [] : this.edges[axis].flatMap((edge) => [edge, edge - size]);
    const step = this.isOff ? 0.01 : this.step;
    const near = starts.filter((other) => Math.abs(other - start) <= this.reach);
    return rounded(
      least(near, (other) => Math.abs(other - start)) ?? Math.round(start / step) * step,
    );
  }

  /** @type {(spot: Spot) => Spot} */
  spot({ x, y }) {
    return { x: this.along("x", x), y: this.along("y", y) };
  }
}
