// The fields of the selected door, and of the doors still to be made.

import { button } from "../common/controls.js";
import { html } from "../common/dom.js";
import { deleteSelected, doorWidths } from "./commands.js";
import { slideDoor, wallFor } from "./door_edits.js";
import { isPlaced, placeOf } from "./door_places.js";
import { lengthField } from "./fields.js";
import { middleOf, rounded } from "./geometry.js";
import { inMetres } from "./numbers.js";
import { endsOf, isFarEnd, isStairs } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */

/** @type {(end: DoorEnd) => string} */
function endInWords(end) {
  const { room, at, across } = end;
  if (isStairs(room) && (at === 0 || at === room.length)) {
    const isTop = isFarEnd(end) === (room.kind === "stairs-up");
    return `“${room.name}”, at the ${isTop ? "top" : "foot"}`;
  }
  return (
    `“${room.name}”, ${inMetres(at)} along it` +
    (across !== null || isStairs(room) ? "" : ". The side is not known, so the longest walk counts")
  );
}

/** @type {(door: Door, plan: Plan) => Wall | undefined} */
const wallOf = (door, plan) => wallFor(plan, door, placeOf(plan, door).spots[0].spot);

/** @type {(door: Door, plan: Plan) => void} */
function openWholeWall(door, plan) {
  const wall = wallOf(door, plan);
  if (wall === undefined) return;
  delete door.unread.width;
  door.width = rounded(wall.to - wall.from);
  slideDoor(plan, door, middleOf(wall));
}

/** @type {(editor: Editor, door: Door) => import("../common/dom.js").Child[]} */
export function doorPanel(editor, door) {
  const { id, to } = door;
  const mayOpen = to !== null && isPlaced(door) && wallOf(door, editor.plan) !== undefined;
  return [
    html("h2", {}, to === null ? "Exit to the open air" : "Door"),
    lengthField(
      "Clear width",
      door.unread.width ?? door.width,
      doorWidths,
      (metres) =>
        editor.changeDoor(id, (edited, plan) => {
          delete edited.unread.width;
          edited.width = metres;
          slideDoor(plan, edited, placeOf(plan, edited).spots[0].spot);
        }),
      "The free opening, with the door wide open",
    ),
    html(
      "ul",
      { class: "faint" },
      endsOf(door).map((end) => html("li", {}, endInWords(end))),
    ),
    editor.canEdit &&
      html(
        "div",
        { class: "row" },
        mayOpen && button("There is no wall here", () => editor.changeDoor(id, openWholeWall)),
        button("Delete", () => deleteSelected(editor), "danger"),
      ),
  ];
}

/** @type {(editor: Editor) => HTMLElement} */
export const newDoorField = (editor) =>
  lengthField("Width of new doors", editor.newDoorWidth, doorWidths, (newDoorWidth) =>
    editor.choose({ newDoorWidth }),
  );
