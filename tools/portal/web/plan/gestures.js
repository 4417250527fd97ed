// What each tool does with a press, a drag or a click on the sheet.

import { makeDoor, makeSpace } from "./commands.js";
import { openingNear, slideDoor } from "./door_edits.js";
import { distance, rectBetween, rounded } from "./geometry.js";
import { doorAt, handlesOf, roomAt, Snapper } from "./hits.js";
import { reshape } from "./room_edits.js";
import { rectOf, shownOn, withId } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("./sheet.js").Sheet} Sheet */

/**
 * With no `drag`, dragging moves the sheet.
 * @typedef {object} Gesture
 * @property {(spot: Spot, isFree: boolean) => Sketch} [drag] `isFree` turns snapping off
 * @property {(spot: Spot, isFree: boolean) => unknown} [drop]
 * @property {() => unknown} [click]
 */

const leastSide = 0.3;

/** @type {(sheet: Sheet, pixels: number) => number} */
const reachOf = ({ view }, pixels) => pixels / view.zoom;

/** @type {(spot: Spot) => Spot} to the nearest 0.1 m */
const doorSpot = ({ x, y }) => ({ x: Math.round(x * 10) / 10, y: Math.round(y * 10) / 10 });

/**
 * A drag that shows an edit as it goes, and makes it at the end.
 * @param {Editor} editor
 * @param {(plan: Plan, floor: Floor, spot: Spot, isFree: boolean) => unknown} edit
 * @returns {Gesture}
 */
const editing = (editor, edit) => ({
  drag: (spot, isFree) => ({
    plan: editor.edited((plan, floor) => edit(plan, floor, spot, isFree)),
  }),
  drop: (spot, isFree) => editor.change((plan, floor) => edit(plan, floor, spot, isFree)),
});

/** @type {(sheet: Sheet, room: Room, rectAt: (spot: Spot, snap: Snapper) => Rect) => Gesture} */
function reshaping(sheet, { id }, rectAt) {
  const snap = new Snapper(sheet.editor, reachOf(sheet, 8), id);
  const gesture = editing(sheet.editor, (plan, _, spot, isFree) =>
    reshape(plan, withId(plan.rooms, id), rectAt(spot, Object.assign(snap, { isOff: isFree }))),
  );
  return {
    ...gesture,
    drag: (spot, isFree) => ({ ...gesture.drag?.(spot, isFree), rect: rectAt(spot, snap) }),
  };
}

/** @type {(sheet: Sheet, room: Room, handle: import("./hits.js").Handle) => Gesture} */
function resizing(sheet, room, { right, down }) {
  const old = rectOf(room);
  /** @type {(start: number, size: number, way: number, to: number) => number[]} */
  const side = (start, size, way, to) => {
    if (way === 0) return [start, size];
    const length = rounded(Math.max(leastSide, way > 0 ? to - start : start + size - to));
    return [way > 0 ? start : start + size - length, length];
  };
  return reshaping(sheet, room, (spot, snap) => {
    const to = snap.spot(spot);
    const [[x, w], [y, h]] = [side(old.x, old.w, right, to.x), side(old.y, old.h, down, to.y)];
    return { x, y, w, h };
  });
}

/** @type {(sheet: Sheet, spot: Spot) => import("./hits.js").Handle | undefined} */
export function handleAt(sheet, spot) {
  const { room, plan, floor, canEdit, tool } = sheet.editor;
  if (!room || !canEdit || tool !== "select" || !shownOn(plan, floor).includes(room))
    return undefined;
  return handlesOf(room).find((handle) => distance(handle.spot, spot) <= reachOf(sheet, 7));
}

/** @type {(sheet: Sheet, start: Spot) => Gesture} */
function selecting(sheet, start) {
  const { editor } = sheet;
  const { plan, floor } = editor;
  const door = doorAt(plan, floor, start, reachOf(sheet, 6));
  const room = roomAt(plan, floor, start);
  const click = () => editor.choose({ selectedId: (door ?? room)?.id ?? 0 });
  const handle = handleAt(sheet, start);
  if (handle && editor.room) return { ...resizing(sheet, editor.room, handle), click };
  if (!editor.canEdit || editor.needsScale || !(door ?? room)) return { click };
  click();
  if (door !== undefined) {
    return editing(editor, (edited, _, spot) =>
      slideDoor(edited, withId(edited.doors, door.id), doorSpot(spot)),
    );
  }
  const { x, y, w, h } = rectOf(/** @type {Room} */ (room));
  return reshaping(sheet, /** @type {Room} */ (room), (spot, snap) => ({
    x: snap.along("x", x + spot.x - start.x, w),
    y: snap.along("y", y + spot.y - start.y, h),
    w,
    h,
  }));
}

/** @type {(sheet: Sheet, start: Spot, kind: "room" | "corridor" | "stairs") => Gesture} */
function tracing(sheet, start, kind) {
  const { editor } = sheet;
  const snap = new Snapper(editor, reachOf(sheet, 8));
  /** @type {(spot: Spot, isFree: boolean) => Rect} */
  const rectTo = (spot, isFree) => {
    snap.isOff = isFree;
    return rectBetween(snap.spot(start), snap.spot(spot));
  };
  return {
    drag: (spot, isFree) => ({ rect: rectTo(spot, isFree) }),
    drop(spot, isFree) {
      const rect = rectTo(spot, isFree);
      if (Math.min(rect.w, rect.h) < leastSide)
        throw new Error("That is too thin. Drag from one corner to the opposite corner.");
      makeSpace(editor, kind, rect);
    },
    click() {
      const { plan, floor } = editor;
      const found = doorAt(plan, floor, start, reachOf(sheet, 6)) ?? roomAt(plan, floor, start);
      editor.choose({ selectedId: found?.id ?? 0 });
    },
  };
}

/** @type {(sheet: Sheet, spot: Spot) => import("./door_edits.js").Opening | null} */
function openingAt(sheet, spot) {
  const { plan, floor, newDoorWidth } = sheet.editor;
  return openingNear(plan, floor, doorSpot(spot), reachOf(sheet, 12) + 0.05, newDoorWidth);
}

/** @type {(sheet: Sheet, spot: Spot) => unknown} */
function clickForDoor(sheet, spot) {
  const { editor } = sheet;
  const { plan, floor } = editor;
  const opening = openingAt(sheet, spot);
  const door = doorAt(plan, floor, opening?.spot ?? spot, reachOf(sheet, 3));
  if (door === undefined && opening !== null) return makeDoor(editor, opening);
  return editor.choose({ selectedId: (door ?? roomAt(plan, floor, spot))?.id ?? 0 });
}

/**
 * The two points may be clicked one after the other, or joined by a drag.
 * @type {(sheet: Sheet, start: Spot) => Gesture}
 */
function measuring(sheet, start) {
  const { editor } = sheet;
  const first = editor.sketch.line?.[0];
  const finish = async (/** @type {[Spot, Spot]} */ line) => {
    if (distance(...line) < reachOf(sheet, 30))
      throw new Error("Those points are too close for a true scale. Choose two far apart.");
    editor.choose({ sketch: { line } });
    if (await sheet.drawings.askScale(distance(...line))) sheet.fit();
    editor.choose();
  };
  if (first !== undefined) return { click: () => finish([first, start]) };
  return {
    drag: (spot) => ({ line: [start, spot] }),
    drop: (spot) => finish([start, spot]),
    click: () => editor.choose({ sketch: { line: [start, start] } }),
  };
}

/** @type {(sheet: Sheet, start: Spot) => Gesture} */
export function gestureFrom(sheet, start) {
  const { editor } = sheet;
  switch (editor.tool) {
    case "select":
      return selecting(sheet, start);
    case "door":
      return { click: () => clickForDoor(sheet, start) };
    case "scale":
      return measuring(sheet, start);
    case "align":
      return editing(editor, (_, { corner }, spot) =>
        Object.assign(corner, {
          x: rounded(corner.x + spot.x - start.x),
          y: rounded(corner.y + spot.y - start.y),
        }),
      );
    default:
      return tracing(sheet, start, editor.tool);
  }
}

/**
 * What a click here would make.
 * @type {(sheet: Sheet, spot: Spot) => Sketch}
 */
export function previewAt(sheet, spot) {
  const { tool, sketch } = sheet.editor;
  if (sketch.line !== undefined) return { line: [sketch.line[0], spot] };
  const opening = tool === "door" ? openingAt(sheet, spot) : null;
  return opening === null ? {} : { door: { ...opening, isExit: opening.other === null } };
}
