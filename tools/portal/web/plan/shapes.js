// Draws spaces and doors, in pixels, so that lines and words keep their size at any zoom.

import { svg } from "../common/dom.js";
import { endWall, isLanding, placeOf } from "./door_places.js";
import { beyond, centreOf, middleOf } from "./geometry.js";
import { inMetres, peopleInWords, sizeInWords } from "./numbers.js";
import { arrivalOf, hasKnownSize, isStairs, rectOf, runsSideways, spotIn } from "./spaces.js";

/** @typedef {import("./view.js").View} View */

const letterWidth = 6.3;
const lineHeight = 14;

/** @type {(...names: (string | false)[]) => string} */
export const classes = (...names) => names.filter(Boolean).join(" ");

/** @type {(view: View, from: Spot, to: Spot, look: string) => SVGElement} */
export function line(view, from, to, look) {
  const [a, b] = [view.pixelOf(from), view.pixelOf(to)];
  return svg("line", { class: look, x1: a.x, y1: a.y, x2: b.x, y2: b.y });
}

/** @type {(pixel: Spot, words: string, look: string) => SVGElement} */
export const label = (pixel, words, look) => svg("text", { class: look, ...pixel }, words);

/**
 * As many of the lines as there is room for, along the longer side of a narrow space.
 * @type {(view: View, rect: Rect, lines: string[]) => SVGElement}
 */
function caption(view, rect, lines) {
  const { width, height } = view.frameOf(rect);
  const isUpright = height > 1.5 * width && width < lines[0].length * letterWidth + 10;
  const [long, high] = isUpright ? [height, width] : [width, height];
  const letters = Math.floor((long - 4) / letterWidth);
  const shown =
    letters < 3
      ? []
      : [
          lines[0].length > letters ? `${lines[0].slice(0, letters - 1)}…` : lines[0],
          ...lines.slice(1).filter((words) => words !== "" && words.length <= letters),
        ].slice(0, Math.floor(high / lineHeight));
  const { x, y } = view.pixelOf(centreOf(rect));
  return svg(
    "g",
    { transform: `translate(${x} ${y}) rotate(${isUpright ? -90 : 0})` },
    shown.map((words, index) =>
      label(
        { x: 0, y: (index - (shown.length - 1) / 2) * lineHeight },
        words,
        index === 0 ? "name" : "detail",
      ),
    ),
  );
}

/**
 * A triangle in front of a spot of a wall, that points out through it.
 * @type {(view: View, wall: Wall, spot: Spot, pixels: number) => SVGElement}
 */
function arrowhead(view, wall, spot, pixels) {
  const { x, y } = view.pixelOf(beyond(wall, spot, pixels / view.zoom));
  const turn = (wall.axis === "x" ? 0 : 90) + (wall.outward > 0 ? 0 : 180);
  return svg("path", { d: "M0 -6 8 0 0 6Z", transform: `translate(${x} ${y}) rotate(${turn})` });
}

/** @type {(view: View, stairs: Room) => SVGElement[]} */
function treads(view, stairs) {
  const { width, height } = view.frameOf(rectOf(stairs));
  const count = Math.min(16, Math.floor((runsSideways(stairs) ? width : height) / 7));
  const far = endWall(stairs, true);
  return [
    ...Array.from({ length: count }, (_, step) => {
      const at = (stairs.length * step) / count;
      return line(view, spotIn(stairs, at, 0), spotIn(stairs, at, stairs.width), "tread");
    }),
    arrowhead(view, far, middleOf(far), -13),
  ];
}

/** @type {(view: View, plan: Plan, floor: Floor, room: Room, look: string) => SVGElement} */
export function roomShape(view, plan, floor, room, look) {
  const rect = rectOf(room);
  const isArrival = room.floor !== floor;
  const way = isArrival ? `from ${room.floor.name}` : `to ${arrivalOf(plan, room).name}`;
  const people =
    room.unread.people ??
    (room.people > 0 ? peopleInWords(room.people) : room.kind === "room" ? "no people" : "");
  const size = hasKnownSize(room) ? sizeInWords(rect) : "not to scale";
  return svg(
    "g",
    {
      class: classes("space", isStairs(room) ? "stairs" : room.kind, isArrival && "arrival", look),
    },
    svg("rect", view.frameOf(rect)),
    isStairs(room) && treads(view, room),
    caption(view, rect, isStairs(room) ? [room.name, way] : [room.name, people, size, room.type]),
  );
}

/**
 * @param {View} view
 * @param {{ wall: Wall, spot: Spot, isExit: boolean }} where
 * @param {number} width
 * @param {string} look
 */
export function doorShape(view, { wall, spot, isExit }, width, look) {
  const along = wall.axis === "x" ? "y" : "x";
  const [from, to] = [-1, 1].map((side) => ({
    ...spot,
    [along]: spot[along] + side * Math.max(width / 2, 4 / view.zoom),
  }));
  /** @type {(words: string, pixels: number, kind: string) => SVGElement} */
  const aside = (words, pixels, kind) => {
    const half = wall.axis === "x" ? (words.length * letterWidth) / 2 : lineHeight / 2;
    const metres = (pixels + Math.sign(pixels) * half) / view.zoom;
    return label(view.pixelOf(beyond(wall, spot, metres)), words, kind);
  };
  return svg(
    "g",
    { class: classes("door", isExit && "exit", look) },
    line(view, from, to, "frame"),
    line(view, from, to, "leaf"),
    isExit
      ? [arrowhead(view, wall, spot, 6), aside(`EXIT ${inMetres(width)}`, 19, "name")]
      : view.zoom >= 14 && aside(inMetres(width), wall.axis === "x" ? 5 : -5, "width"),
  );
}

/**
 * Nothing if it is not on this floor. A door whose sides do not meet is a dashed link.
 * @type {(view: View, plan: Plan, floor: Floor, door: Door, look: string) => SVGElement | null}
 */
export function placedDoorShape(view, plan, floor, door, look) {
  const { spots, wall, meets } = placeOf(plan, door);
  const here = spots.filter((end) => end.floor === floor).map(({ spot }) => spot);
  if (here.length === 0 || (meets && isLanding(door))) return null;
  const [first, last] = [here[0], here[here.length - 1]];
  if (meets) {
    const spot = { x: (first.x + last.x) / 2, y: (first.y + last.y) / 2 };
    return doorShape(view, { wall, spot, isExit: door.to === null }, door.width, look);
  }
  const elsewhere = spots.find((end) => end.floor !== floor)?.floor;
  return svg(
    "g",
    { class: classes("link", look) },
    line(view, first, last, ""),
    here.map((spot) => view.pixelOf(spot)).map(({ x, y }) => svg("circle", { cx: x, cy: y, r: 5 })),
    elsewhere &&
      label(view.pixelOf(beyond(wall, first, 16 / view.zoom)), `to ${elsewhere.name}`, "detail"),
  );
}
