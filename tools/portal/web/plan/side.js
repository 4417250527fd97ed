// The side panel: what is selected, what needs mending, the smoke, and a list of the floor.

import { button } from "../common/controls.js";
import { html } from "../common/dom.js";
import { doorPanel, newDoorField } from "./door_panel.js";
import { floorPanel } from "./floor_panel.js";
import { inMetres, peopleInWords } from "./numbers.js";
import { roomPanel } from "./room_panel.js";
import { smokePanel } from "./smoke_panel.js";
import { doorInWords, endsOf, floorOfEnd, shownOn } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */

const mostFindings = 20;

/** @type {(editor: Editor, id: number, words: string) => HTMLElement} */
const pointer = (editor, id, words) =>
  html(
    "button",
    {
      type: "button",
      class: "plain",
      "data-key": id,
      onclick: () => editor.reveal(id),
      "aria-current": id === editor.selectedId && "true",
    },
    words,
  );

/** @type {(editor: Editor, findings: Finding[]) => HTMLElement | false} */
function findingsPart(editor, findings) {
  const { plan, canEdit } = editor;
  if (findings.length === 0 && plan.rooms.length === 0) return false;
  return html(
    "section",
    { "data-key": "findings", class: "findings" },
    html("h2", {}, "To check"),
    findings.length === 0 && html("p", { class: "fine" }, "Every room has a way out."),
    html(
      "ul",
      {},
      findings
        .slice(0, mostFindings)
        .map(({ weight, text, about, remedy }) =>
          html(
            "li",
            { class: weight },
            about === undefined ? text : pointer(editor, about, text),
            canEdit && remedy && button(remedy.label, () => editor.change(remedy.apply)),
          ),
        ),
    ),
    findings.length > mostFindings && html("p", {}, `And ${findings.length - mostFindings} more.`),
  );
}

/** @type {(editor: Editor) => HTMLElement | false} */
function listPart(editor) {
  const { plan, floor } = editor;
  const rooms = shownOn(plan, floor).map(({ id, name, people }) =>
    pointer(editor, id, people > 0 ? `${name}: ${peopleInWords(people)}` : name),
  );
  const doors = plan.doors
    .filter((door) => endsOf(door).some((end) => floorOfEnd(plan, end) === floor))
    .map((door) => pointer(editor, door.id, `${inMetres(door.width)} ${doorInWords(door)}`));
  return (
    rooms.length > 0 &&
    html(
      "section",
      { "data-key": "list", class: "list" },
      html("h2", {}, "On this floor"),
      html(
        "ul",
        {},
        [...rooms, ...doors].map((item) => html("li", {}, item)),
      ),
    )
  );
}

/**
 * @param {import("./sheet.js").Sheet} sheet
 * @param {Finding[]} findings
 */
export function sidePanel(sheet, findings) {
  const { editor } = sheet;
  const { room, door, floor } = editor;
  const disabled = !editor.canEdit;
  const chosen = room
    ? roomPanel(editor, room)
    : door
      ? doorPanel(editor, door)
      : floorPanel(sheet);
  return [
    editor.tool === "door" && html("fieldset", { "data-key": "tool" }, newDoorField(editor)),
    html("fieldset", { "data-key": (room ?? door ?? floor).id, disabled }, ...chosen),
    findingsPart(editor, findings),
    editor.plan.rooms.length > 0 &&
      html("fieldset", { "data-key": "smoke", disabled }, ...smokePanel(editor)),
    listPart(editor),
  ];
}
