// The bars around the sheet: saving, the floors, the tools and the zoom.

import { button, choice } from "../common/controls.js";
import { html, svg } from "../common/dom.js";
import { titleOf } from "../common/words.js";
import { tickField } from "./fields.js";
import { addBasement, addTopFloor, copyFloorBelow } from "./floor_edits.js";
import { drawingPicker } from "./floor_panel.js";
import { inMetres, peopleInWords } from "./numbers.js";
import { save, saveAndJudge } from "./saving.js";
import { guideFor, isStairs, peopleIn, roomsOn } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {import("../common/dom.js").Child} Child */

/** @type {Record<Tool, [label: string, icon: string]>} */
const tools = {
  select: ["Select", "M4 2v11l3-3 2 4 2-1-2-4h4Z"],
  room: ["Room", "M2 3h12v10H2Z"],
  corridor: ["Corridor", "M1 5h14M1 11h14"],
  stairs: ["Stairs", "M1 14h4v-4h4V6h4V2h2"],
  door: ["Door", "M1 14h3V4a10 10 0 0 1 9 10h2"],
  scale: ["Set the scale", "M1 5v6M15 5v6M1 8h14"],
  align: ["Line up", "M8 1v14M1 8h14M6 3l2-2 2 2M6 13l2 2 2-2M3 6 1 8l2 2M13 6l2 2-2 2"],
};

/** @type {(element: HTMLButtonElement, isEnabled: boolean) => HTMLElement} */
const enabled = (element, isEnabled) => Object.assign(element, { disabled: !isEnabled });

/** @type {(editor: Editor, findings: Finding[]) => Child[]} */
export function titleBar(editor, findings) {
  const { stored, plan, canEdit } = editor;
  return [
    html("h1", {}, html("a", { href: `/cases/${stored.id}` }, titleOf(stored)), ": floor plan"),
    html("span", { class: "total" }, `${peopleInWords(peopleIn(plan.rooms))} in all`),
    findings.length > 0 &&
      html(
        "button",
        {
          type: "button",
          class: "count",
          name: "count",
          onclick: () => document.querySelector(".findings")?.scrollIntoView({ block: "nearest" }),
        },
        `${findings.length} to check`,
      ),
    html("span", { class: "gap" }),
    canEdit && [
      html("span", { class: "state faint" }, editor.hasChanges ? "Not saved" : "All saved"),
      enabled(
        button("Undo", () => editor.travel("past")),
        editor.past.length > 0,
      ),
      enabled(
        button("Redo", () => editor.travel("future")),
        editor.future.length > 0,
      ),
      button("Save", () => save(editor)),
      enabled(
        button("Save and get the verdict", () => saveAndJudge(editor), "primary"),
        plan.rooms.length > 0,
      ),
    ],
  ];
}

/** @type {(sheet: Sheet) => Child[]} */
export function floorBar(sheet) {
  const { editor } = sheet;
  /** @type {(floorId: number) => void} */
  const goTo = (floorId) => {
    const wasBare = editor.needsScale;
    editor.choose({ floorId, selectedId: 0 });
    if (wasBare || editor.needsScale) sheet.fit();
  };
  const add = (/** @type {(plan: Plan) => Floor} */ make) => {
    editor.change((plan) => (editor.floorId = make(plan).id));
    editor.choose({ tool: "room", selectedId: 0 });
  };
  return [
    editor.plan.floors.map(({ id, name }) =>
      html(
        "button",
        {
          type: "button",
          class: "tab",
          "data-key": id,
          "aria-current": id === editor.floorId && "true",
          onclick: () => goTo(id),
        },
        name,
      ),
    ),
    editor.canEdit && [
      button("+ Floor above", () => add(addTopFloor)),
      button("+ Basement", () => add(addBasement)),
    ],
  ];
}

/** @type {(sheet: Sheet) => Child[]} */
export function toolBar(sheet) {
  const { editor } = sheet;
  const { plan, floor } = editor;
  const toolButton = (/** @type {Tool} */ tool) =>
    html(
      "button",
      {
        type: "button",
        "aria-pressed": String(tool === editor.tool),
        disabled: editor.needsScale && tool !== "scale" && tool !== "select",
        onclick: () => editor.choose({ tool }),
      },
      svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: tools[tool][1] })),
      tools[tool][0],
    );
  const below = plan.floors[plan.floors.indexOf(floor) - 1];
  const mayCopy =
    below !== undefined &&
    !editor.needsScale &&
    roomsOn(plan, floor).every(isStairs) &&
    !roomsOn(plan, below).every(isStairs);
  return [
    /** @type {const} */ (["select", "room", "corridor", "stairs", "door"]).map(toolButton),
    html("span", { class: "gap" }),
    mayCopy &&
      button("Copy the floor below", () => {
        editor.change(copyFloorBelow);
        editor.choose({ tool: "select" });
      }),
    floor.drawing === null
      ? drawingPicker(sheet, "Upload a drawing")
      : [toolButton("scale"), toolButton("align")],
  ];
}

/** @type {(sheet: Sheet) => Child[]} */
export function viewBar(sheet) {
  const { editor, view } = sheet;
  /** @type {(sign: string, name: string, factor: number) => HTMLElement} */
  const zoomButton = (sign, name, factor) =>
    html(
      "button",
      {
        type: "button",
        "aria-label": name,
        title: name,
        onclick() {
          view.zoomBy(factor);
          sheet.draw();
        },
      },
      sign,
    );
  const guide = guideFor(editor.plan, editor.floor);
  const steps = choice(
    [1, 0.5, 0.1, 0.01].map((step) => [String(step), `Snap to ${inMetres(step)}`]),
    String(editor.step),
    { "aria-label": "Snap" },
  );
  steps.addEventListener("change", () => editor.choose({ chosenStep: Number(steps.value) }));
  return [
    guide &&
      tickField(`Outline of ${guide.name}`, editor.showsGuide, (showsGuide) =>
        editor.choose({ showsGuide }),
      ),
    editor.canEdit && steps,
    zoomButton("−", "Zoom out", 1 / 1.3),
    zoomButton("+", "Zoom in", 1.3),
    button("Fit", () => sheet.fit()),
  ];
}
