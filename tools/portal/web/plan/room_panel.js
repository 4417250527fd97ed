// The fields of the selected room, corridor or stairs.

import { announceError, button } from "../common/controls.js";
import { html } from "../common/dom.js";
import { deleteSelected, makeDoor } from "./commands.js";
import { openingsOf } from "./door_edits.js";
import { landingOf } from "./door_places.js";
import { choiceField, lengthField, pair, textField, typedName } from "./fields.js";
import { facing, rounded } from "./geometry.js";
import { typedCount } from "./numbers.js";
import { copyRoom, reshape, setSize } from "./room_edits.js";
import {
  arrivalOf,
  hasKnownSize,
  isStairs,
  rectOf,
  runsSideways,
  shownOn,
  standsIn,
  withId,
} from "./spaces.js";
import { addLanding, isGuessed } from "./stairs.js";

/** @typedef {import("./editor.js").Editor} Editor */

/** @type {[number, number]} */
const sizes = [0.3, 1000];
/** @type {[number, number]} */
const places = [-10000, 10000];
const wallNames = { up: "top", down: "bottom", left: "left", right: "right" };

/**
 * Edits the room, and forgets whatever the case file had for `key` that could not be worked out.
 * @param {Editor} editor
 * @param {number} id
 * @param {string} key
 * @param {(room: Room, plan: Plan) => unknown} edit
 */
const set = (editor, id, key, edit) =>
  editor.changeRoom(id, (room, plan) => {
    delete room.unread[key];
    edit(room, plan);
  });

/** @type {(editor: Editor, room: Room) => HTMLElement} */
function sizeFields(editor, room) {
  /** @type {(shaped: Room, side: "w" | "h") => "footprint" | "length" | "width"} */
  const keyOf = (shaped, side) =>
    isStairs(shaped) ? "footprint" : runsSideways(shaped) === (side === "w") ? "length" : "width";
  /** @type {(label: string, side: "w" | "h") => HTMLElement} */
  const sideField = (label, side) =>
    lengthField(label, room.unread[keyOf(room, side)] ?? rectOf(room)[side], sizes, (metres) =>
      editor.changeRoom(room.id, (edited, plan) => {
        const key = keyOf(edited, side);
        if (key !== "footprint" && !hasKnownSize(edited)) setSize(plan, edited, key, metres);
        else reshape(plan, edited, { ...rectOf(edited), [side]: metres });
      }),
    );
  const what = isStairs(room) ? "Stairwell" : "Size";
  return pair(sideField(`${what} ↔`, "w"), sideField(`${what} ↕`, "h"));
}

/** @type {(editor: Editor, room: Room) => HTMLElement} */
function placeFields(editor, room) {
  /** @type {(label: string, axis: "x" | "y") => HTMLElement} */
  const placeField = (label, axis) =>
    lengthField(label, room[axis], places, (metres) =>
      editor.changeRoom(room.id, (edited, plan) =>
        reshape(plan, edited, { ...rectOf(edited), [axis]: metres }),
      ),
    );
  return pair(placeField("Left edge", "x"), placeField("Top edge", "y"));
}

/** @type {(editor: Editor, room: Room) => HTMLElement[]} */
function levelFields(editor, { id, kind, type, people, height, unread }) {
  const peopleField = textField(
    "People",
    unread.people ?? String(people),
    (text) => set(editor, id, "people", (room) => (room.people = typedCount(text, [0, 100000]))),
    { inputmode: "numeric" },
  );
  const typeField = choiceField(
    "Type of room",
    [
      ["", "Not set"],
      ...[...editor.vocabulary.room_types, ...(unread.type ? [unread.type] : [])].map(
        (name) => /** @type {[string, string]} */ ([name, name]),
      ),
    ],
    unread.type ?? type,
    (value) => set(editor, id, "type", (room) => (room.type = value)),
  );
  const kindField = choiceField(
    "Kind",
    [
      ["room", "Room"],
      ["corridor", "Corridor"],
    ],
    kind,
    (value) =>
      set(editor, id, "kind", (room) =>
        Object.assign(room, { kind: value, type: value === "room" ? room.type : "" }),
      ),
  );
  const heightField = lengthField("Ceiling height", unread.height ?? height, [1.5, 100], (metres) =>
    set(editor, id, "height", (room) => (room.height = metres)),
  );
  return [
    kind === "room" ? pair(peopleField, typeField) : pair(peopleField),
    pair(heightField, kindField),
  ];
}

/** @type {(editor: Editor, stairs: Room) => HTMLElement} */
function landingField(editor, stairs) {
  const { plan } = editor;
  const landing = landingOf(plan, stairs);
  const spaces = shownOn(plan, arrivalOf(plan, stairs)).filter(
    (room) => room !== stairs && standsIn(stairs, room),
  );
  return choiceField(
    `On “${arrivalOf(plan, stairs).name}” they lead`,
    [
      ["", "Only to the doors of their stairwell"],
      ...spaces.map(
        ({ id, name }) => /** @type {[string, string]} */ ([String(id), `Straight into “${name}”`]),
      ),
    ],
    String(landing?.to?.room.id ?? ""),
    (value) =>
      editor.changeRoom(stairs.id, (room, edited) => {
        edited.doors = edited.doors.filter((door) => door !== landingOf(edited, room));
        if (value !== "") addLanding(edited, room, withId(edited.rooms, Number(value)));
      }),
  );
}

/** @type {(editor: Editor, stairs: Room) => import("../common/dom.js").Leaf[]} */
function stairsFields(editor, stairs) {
  const { id, unread, floor, kind } = stairs;
  const landing = landingOf(editor.plan, stairs)?.to;
  const endsInRoom = landing && !isStairs(landing.room);
  /** @type {(label: string, key: "length" | "width", hint: string) => HTMLElement} */
  const walkField = (label, key, hint) =>
    lengthField(
      label,
      unread[key] ?? stairs[key],
      sizes,
      (metres) => editor.changeRoom(id, (room, plan) => setSize(plan, room, key, metres)),
      hint,
    );
  return [
    html(
      "p",
      { class: "faint" },
      `From “${floor.name}” ${kind === "stairs-up" ? "up" : "down"} ` +
        `to “${arrivalOf(editor.plan, stairs).name}”.`,
      isGuessed(stairs) && html("strong", {}, " These two sizes are guesses: please measure them."),
    ),
    pair(
      walkField("Flight width", "width", "Between the rails, not of the whole stairwell"),
      walkField("Length of walk", "length", "Floor to floor: about 3 times the storey’s height"),
    ),
    landingField(editor, stairs),
    endsInRoom &&
      choiceField("People step off them at the", Object.entries(wallNames), stairs.runs, (runs) =>
        editor.changeRoom(id, (room) => Object.assign(room, { runs })),
      ),
    stairs.people > 0 && levelFields(editor, stairs)[0],
  ];
}

/** @type {(editor: Editor, room: Room) => HTMLElement} */
function doorChoice(editor, room) {
  const openings = () => openingsOf(editor.plan, editor.floor, withId(editor.plan.rooms, room.id));
  return choiceField(
    "Add a door",
    [
      ["", "Choose where it leads…"],
      ...openings().map(
        ({ other, wall }, index) =>
          /** @type {[string, string]} */ ([
            String(index),
            other ? `To “${other.name}”` : `Outside, in the ${wallNames[facing(wall)]} wall`,
          ]),
      ),
    ],
    "",
    (value) =>
      makeDoor(editor, openings()[Number(value)])
        .catch(announceError)
        .then(() => editor.choose()),
  );
}

/** @type {(editor: Editor, room: Room) => import("../common/dom.js").Child[]} */
export function roomPanel(editor, room) {
  const { id } = room;
  const duplicate = () =>
    editor.changeRoom(id, (original, plan) => {
      const copy = copyRoom(plan, original, original.floor);
      copy.x = rounded(copy.x + rectOf(copy).w);
      editor.selectedId = copy.id;
    });
  return [
    html("h2", {}, isStairs(room) ? "Stairs" : room.kind === "room" ? "Room" : "Corridor"),
    textField("Name", room.name, (text) =>
      editor.changeRoom(
        id,
        (edited, plan) =>
          (edited.name = typedName(
            text,
            plan.rooms.filter((other) => other !== edited),
          )),
      ),
    ),
    isStairs(room) ? stairsFields(editor, room) : levelFields(editor, room),
    sizeFields(editor, room),
    placeFields(editor, room),
    editor.canEdit && hasKnownSize(room) && doorChoice(editor, room),
    editor.canEdit &&
      html(
        "div",
        { class: "row" },
        button("Duplicate", duplicate),
        button("Delete", () => deleteSelected(editor), "danger"),
      ),
  ];
}
