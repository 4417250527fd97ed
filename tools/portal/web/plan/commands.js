// Edits that the pointer, the keyboard and the panel all make, with the questions that they need.

import { announce, field } from "../common/controls.js";
import { html } from "../common/dom.js";
import { ask } from "./dialog.js";
import { addDoor, checkOpening, slideDoor } from "./door_edits.js";
import { doubtAboutExit, placeOf } from "./door_places.js";
import { addStairs } from "./floor_edits.js";
import { typedLength } from "./numbers.js";
import { addRoom, removeRooms, reshape } from "./room_edits.js";
import { arrivalOf, groundOf, rectOf, withId } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */

/** @type {[number, number]} */
export const doorWidths = [0.3, 20];

/** @type {(editor: Editor, kind: "room" | "corridor" | "stairs", rect: Rect) => void} */
export function makeSpace(editor, kind, rect) {
  const floors = editor.plan.floors.length;
  editor.change((plan, floor) => {
    editor.selectedId = (
      kind === "stairs" ? addStairs(plan, floor, rect) : addRoom(plan, floor, kind, rect)
    ).id;
  });
  const { room, plan } = editor;
  if (kind !== "stairs" || room === undefined) return;
  announce(
    `${plan.floors.length > floors ? `“${room.floor.name}” was added. ` : ""}These stairs ` +
      `join “${room.floor.name}” to “${arrivalOf(plan, room).name}”, and show on both.`,
  );
}

/**
 * Only the user knows whether the open air lies beyond a wall, so every exit is asked about.
 * @type {(editor: Editor, opening: import("./door_edits.js").Opening) => Promise<void>}
 */
export async function makeDoor(editor, opening) {
  checkOpening(editor.plan, opening);
  const { floor, room, other, wall, spot } = opening;
  const add = (/** @type {number} */ width) =>
    editor.change((plan, edited) => {
      const [here, there] = [withId(plan.rooms, room.id), other && withId(plan.rooms, other.id)];
      const door = addDoor(plan, { floor: edited, room: here, other: there, wall, spot }, width);
      slideDoor(plan, door, spot);
      editor.selectedId = door.id;
    });
  if (other !== null) {
    add(editor.newDoorWidth);
    return;
  }
  const doubt = doubtAboutExit(editor.plan, floor, room, wall, spot);
  const input = html("input", { name: "width", value: editor.newDoorWidth, inputmode: "decimal" });
  editor.choose({ sketch: { door: { wall, spot, isExit: true } } });
  const answer = ask(
    "Is this an exit to the open air?",
    [
      `Nothing is drawn behind this wall of “${room.name}”. Whoever passes an exit counts as ` +
        "safe. If the door leads to another part of the building, draw that part first.",
      doubt !== "" &&
        html(
          "p",
          { class: "notice warning" },
          doubt,
          floor !== groundOf(editor.plan) &&
            " Unless it opens straight onto the ground, draw the stairs that it leads to.",
        ),
      field("Clear width (m)", input),
    ],
    {
      yes: doubt === "" ? "Make an exit" : "Make an exit all the same",
      isRisky: doubt !== "",
      accept: () => add(typedLength(input.value, doorWidths)),
    },
  );
  if (doubt === "") input.select();
  await answer;
  editor.choose();
}

/** @type {(editor: Editor) => void} */
export function deleteSelected(editor) {
  const { selectedId } = editor;
  editor.change((plan) => {
    plan.doors = plan.doors.filter(({ id }) => id !== selectedId);
    removeRooms(
      plan,
      plan.rooms.filter(({ id }) => id === selectedId),
    );
  });
}

/** @type {(editor: Editor, right: number, down: number) => void} by steps of the grid */
export function nudgeSelected(editor, right, down) {
  const { room, door, step } = editor;
  const moved = (/** @type {Spot} */ { x, y }) => ({ x: x + right * step, y: y + down * step });
  if (room !== undefined) {
    editor.changeRoom(room.id, (edited, plan) =>
      reshape(plan, edited, { ...rectOf(edited), ...moved(edited) }),
    );
  } else if (door !== undefined) {
    editor.changeDoor(door.id, (edited, plan) =>
      slideDoor(plan, edited, moved(placeOf(plan, edited).spots[0].spot)),
    );
  }
}
