// Rectangles and their walls, in metres.

/** Rooms that are no further apart than this have one wall between them. */
export const thickestWall = 0.6;
/** Lengths are kept to the millimetre. */
export const tolerance = 0.002;

/** @type {(metres: number) => number} */
export const rounded = (metres) => Math.round(metres * 1000) / 1000 + 0;

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(a: Spot, b: Spot) => number} */
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @type {(rect: Rect) => Spot} */
export const centreOf = ({ x, y, w, h }) => ({ x: x + w / 2, y: y + h / 2 });

/** @type {(a: Spot, b: Spot) => Rect} */
export const rectBetween = (a, b) => ({
  x: Math.min(a.x, b.x),
  y: Math.min(a.y, b.y),
  w: rounded(Math.abs(a.x - b.x)),
  h: rounded(Math.abs(a.y - b.y)),
});

/** @type {(rect: Rect, spot: Spot) => Spot} */
export const nearestIn = ({ x, y, w, h }, spot) => ({
  x: clamp(spot.x, x, x + w),
  y: clamp(spot.y, y, y + h),
});

/** @type {(rect: Rect, spot: Spot, reach?: number) => boolean} */
export const holds = (rect, spot, reach = 0) =>
  distance(nearestIn(rect, spot), spot) <= reach + tolerance;

/** @type {(outer: Rect, inner: Rect) => boolean} */
export const encloses = (outer, inner) =>
  holds(outer, inner) && holds(outer, { x: inner.x + inner.w, y: inner.y + inner.h });

/**
 * How far two rectangles reach into each other; negative if they are apart.
 * @type {(a: Rect, b: Rect) => number}
 */
export const overlapDepth = (a, b) =>
  Math.min(
    Math.min(a.x + a.w, b.x + b.w) - Math.max(a.x, b.x),
    Math.min(a.y + a.h, b.y + b.h) - Math.max(a.y, b.y),
  );

/** @type {(a: Rect, b: Rect) => boolean} */
export const overlap = (a, b) => overlapDepth(a, b) > 5 * tolerance;

/** @type {(rects: Rect[]) => Rect | null} */
export function boundsOf(rects) {
  if (rects.length === 0) return null;
  return rectBetween(
    { x: Math.min(...rects.map(({ x }) => x)), y: Math.min(...rects.map(({ y }) => y)) },
    {
      x: Math.max(...rects.map(({ x, w }) => x + w)),
      y: Math.max(...rects.map(({ y, h }) => y + h)),
    },
  );
}

/** @type {(rect: Rect) => Record<Heading, Wall>} */
export const wallsOf = ({ x, y, w, h }) => ({
  up: { axis: "y", at: y, from: x, to: x + w, outward: -1 },
  down: { axis: "y", at: y + h, from: x, to: x + w, outward: 1 },
  left: { axis: "x", at: x, from: y, to: y + h, outward: -1 },
  right: { axis: "x", at: x + w, from: y, to: y + h, outward: 1 },
});

/** @type {Record<Heading, Heading>} */
export const opposite = { right: "left", left: "right", down: "up", up: "down" };

/** @type {(wall: Wall) => Heading} */
export function facing({ axis, outward }) {
  if (axis === "x") return outward > 0 ? "right" : "left";
  return outward > 0 ? "down" : "up";
}

/** @type {(wall: Wall, spot: Spot) => number} */
export const alongWall = ({ axis }, spot) => (axis === "x" ? spot.y : spot.x);

/**
 * The spot of a wall that is nearest to `near`, and has room for an opening of `width` around it.
 * @type {(wall: Wall, near: Spot, width?: number) => Spot}
 */
export function spotOn(wall, near, width = 0) {
  const half = Math.min(width, wall.to - wall.from) / 2;
  const along = clamp(alongWall(wall, near), wall.from + half, wall.to - half);
  return wall.axis === "x" ? { x: wall.at, y: along } : { x: along, y: wall.at };
}

/** @type {(wall: Wall) => Spot} */
export const middleOf = (wall) => spotOn(wall, { x: 0, y: 0 }, Infinity);

/** @type {(wall: Wall, spot: Spot, metres: number) => Spot} */
export const beyond = ({ axis, outward }, spot, metres) => ({
  ...spot,
  [axis]: spot[axis] + outward * metres,
});

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} measure
 * @returns {Item | undefined} the first of those that measure least
 */
export function least(items, measure) {
  let best;
  let smallest = Infinity;
  for (const item of items) {
    const size = measure(item);
    if (size < smallest - 1e-9) [best, smallest] = [item, size];
  }
  return best;
}

/** @type {(walls: Wall[], spot: Spot) => Wall | undefined} */
export const nearestWall = (walls, spot) =>
  least(walls, (wall) => distance(spotOn(wall, spot), spot));

/**
 * How far it is straight out from a spot of a wall to a rectangle; Infinity if that misses it.
 * @type {(wall: Wall, spot: Spot, rect: Rect) => number}
 */
export function gapTo(wall, spot, rect) {
  const walls = wallsOf(rect);
  const [far, near] = [walls[facing(wall)], walls[opposite[facing(wall)]]];
  const along = alongWall(wall, spot);
  if (along < near.from || along > near.to || (far.at - wall.at) * wall.outward <= tolerance)
    return Infinity;
  return Math.max(0, (near.at - wall.at) * wall.outward);
}

/**
 * The stretches of the walls of `rect` that have `other` behind them.
 * @type {(rect: Rect, other: Rect) => Wall[]}
 */
export function sharedWalls(rect, other) {
  return Object.values(wallsOf(rect))
    .map((wall) => {
      const { from, to } = wallsOf(other)[facing(wall)];
      return { ...wall, from: Math.max(wall.from, from), to: Math.min(wall.to, to) };
    })
    .filter(
      (wall) =>
        wall.to - wall.from >= 0.3 - tolerance &&
        gapTo(wall, middleOf(wall), other) <= thickestWall + tolerance,
    );
}
