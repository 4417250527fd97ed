// The fields of the floor in sight, shown while nothing on it is selected.

import { button, filePicker } from "../common/controls.js";
import { html } from "../common/dom.js";
import { makeSpace } from "./commands.js";
import { ask } from "./dialog.js";
import { textField, typedName } from "./fields.js";
import { removeFloor } from "./floor_edits.js";
import { boundsOf } from "./geometry.js";
import { groundOf, rectOf, roomsOn, shownOn } from "./spaces.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */

/** @type {(editor: import("./editor.js").Editor) => Promise<void>} */
async function deleteFloor(editor) {
  const { floor, plan } = editor;
  const isWanted =
    roomsOn(plan, floor).length === 0 ||
    (await ask(`Delete “${floor.name}”?`, ["Its rooms, stairs and doors go with it."], {
      yes: "Delete the floor",
      isRisky: true,
    }));
  if (isWanted) editor.change(removeFloor);
}

/** @type {(sheet: Sheet, label: string) => HTMLElement} */
export const drawingPicker = (sheet, label) =>
  filePicker(label, {}, async ([file]) => {
    await sheet.drawings.upload(file);
    sheet.fit();
  });

/** @type {(sheet: Sheet) => (HTMLElement | false)[]} */
function drawingPart(sheet) {
  const { editor, drawings } = sheet;
  const { drawing, drawingWidth } = editor.floor;
  if (drawing === null) return [];
  const state =
    drawings.of(editor.floor) === null
      ? "which is missing or cannot be read"
      : drawingWidth === null
        ? "with no scale yet"
        : `${drawingWidth.toFixed(1)} m wide in all`;
  return [
    html("p", {}, `Drawing: ${drawing}, ${state}.`),
    editor.canEdit &&
      html(
        "div",
        { class: "row", "data-key": "drawing" },
        button("Type its whole width", async () => (await drawings.askScale(null)) && sheet.fit()),
        drawingPicker(sheet, "Replace it"),
        button("Remove it", () => editor.change((_, floor) => (floor.drawing = null)), "danger"),
      ),
  ];
}

/**
 * Adds a space beside the others, for those who would rather type its size and place.
 * @type {(sheet: Sheet, kind: "room" | "corridor" | "stairs") => void}
 */
function addBeside(sheet, kind) {
  const { editor } = sheet;
  const { x, y, w } = boundsOf(shownOn(editor.plan, editor.floor).map(rectOf)) ?? {
    x: 0,
    y: 0,
    w: 0,
  };
  makeSpace(editor, kind, { x: x + w, y, w: 6, h: kind === "room" ? 6 : 3 });
  sheet.fit();
  const first = document.querySelector(".plan-side input");
  if (first instanceof HTMLElement) first.focus();
}

/** @type {(sheet: Sheet) => import("../common/dom.js").Child[]} */
export function floorPanel(sheet) {
  const { editor } = sheet;
  const { floor, plan, canEdit } = editor;
  return [
    html("h2", {}, "This floor"),
    textField("Name of the floor", floor.name, (text) =>
      editor.change(
        (edited, renamed) =>
          (renamed.name = typedName(
            text,
            edited.floors.filter((other) => other !== renamed),
          )),
      ),
    ),
    drawingPart(sheet),
    html("small", {}, "The mouse wheel zooms. Drag with Shift held to move the sheet."),
    canEdit &&
      !editor.needsScale &&
      html(
        "div",
        { class: "row", "data-key": "add" },
        /** @type {const} */ (["room", "corridor", "stairs"]).map((kind) =>
          button(`+ ${kind}`, () => addBeside(sheet, kind)),
        ),
      ),
    canEdit &&
      floor !== groundOf(plan) &&
      html(
        "div",
        { class: "row", "data-key": "delete" },
        button("Delete this floor", () => deleteFloor(editor), "danger"),
      ),
  ];
}
