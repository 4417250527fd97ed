// The line that says what to do next.

import { roomsWithNoWayOut } from "./findings.js";
import { groundOf, isStairs, roomsOn } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */

/** @type {(editor: Editor, findings: Finding[]) => string} */
function nextStep({ plan, floor, needsScale }, findings) {
  if (needsScale) return "Next, choose “Set the scale”: this drawing has none yet.";
  if (roomsOn(plan, floor).every(isStairs)) return "Next, choose Room and draw this floor’s rooms.";
  const trapped = roomsWithNoWayOut(plan);
  if (
    floor !== groundOf(plan) &&
    !roomsOn(plan, floor).some(isStairs) &&
    trapped.some((room) => room.floor === floor)
  )
    return "Next, choose Stairs and draw this floor’s stairwells.";
  if (trapped.length > 0) {
    const { floor: where } = trapped.find((room) => room.floor === floor) ?? trapped[0];
    return `Next, with Door, give everything on “${where.name}” a way to an exit.`;
  }
  if (plan.rooms.every(({ people }) => people === 0))
    return "Next, select each room and type its people.";
  if (findings.length > 0) return "Next, go through “To check” in the side panel.";
  return "When every floor is drawn, choose “Save and get the verdict”.";
}

/** @type {(editor: Editor, findings: Finding[]) => string} */
export function hintFor(editor, findings) {
  const { plan, floor, tool } = editor;
  if (!editor.canEdit) {
    return plan.rooms.length === 0
      ? "This case has no floor plan."
      : "This plan can be looked at, but not changed. Click a room or a door to see its sizes.";
  }
  const next = nextStep(editor, findings);
  const isBare = roomsOn(plan, floor).every(isStairs);
  switch (tool) {
    case "scale":
      return editor.sketch.line
        ? "Now click the second point."
        : "Set the scale: click two points on the drawing whose distance you know, such as the " +
            "ends of the longest wall.";
    case "align":
      return (
        "Drag the drawing until it lines up with the dotted outline of the " +
        "next floor. Rooms do not move with it. Then choose Room."
      );
    case "room":
      if (isBare && floor.drawing === null)
        return "Upload a drawing of this floor to trace over, or drag on the grid to draw a room.";
      return (
        "Drag between a room’s inner corners, and type its people. When the rooms are " +
        "drawn, go on to Corridor, Stairs and Door."
      );
    case "corridor":
      return (
        "Drag between a corridor’s inner corners. Draw one that turns as " +
        "two, and join them with a door."
      );
    case "stairs":
      return (
        "Drag over the whole stairwell, once for each pair of floors. Then " +
        "give it a door on each floor."
      );
    case "door":
      return (
        "Click a wall between two spaces for a door, or an outer wall for an " + `exit. ${next}`
      );
    default:
      return `Click to select. Drag to move, or by a handle to resize. ${next}`;
  }
}
