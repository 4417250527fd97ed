// Turns the mouse, fingers and keys into gestures and commands.

import { announceError } from "../common/controls.js";
import { deleteSelected, nudgeSelected } from "./commands.js";
import { isAsking } from "./dialog.js";
import { distance } from "./geometry.js";
import { gestureFrom, handleAt, previewAt } from "./gestures.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */

/** Pixels that a click may wander. */
const clickSlack = 4;

/** @type {(event: MouseEvent) => Spot} */
const pixelOf = ({ clientX, clientY }) => ({ x: clientX, y: clientY });

/** @type {(handle: import("./hits.js").Handle | undefined) => string} */
function cursorFor(handle) {
  if (handle === undefined) return "";
  const { right, down } = handle;
  return `${["n", "", "s"][down + 1]}${["w", "", "e"][right + 1]}-resize`;
}

/** @type {(sheet: Sheet, afterTracing: () => void) => void} */
export function followPointer(sheet, afterTracing) {
  const { element, editor, view } = sheet;
  /**
   * @type {{ gesture: import("./gestures.js").Gesture, pixel: Spot, spot: Spot, plan: Plan,
   *   isDrag: boolean } | null}
   */
  let press = null;
  element.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary) return;
    element.focus({ preventScroll: true });
    element.setPointerCapture(event.pointerId);
    const spot = view.spotOf(event);
    const gesture = event.button === 0 && !event.shiftKey ? gestureFrom(sheet, spot) : {};
    press = { gesture, pixel: pixelOf(event), spot, plan: editor.plan, isDrag: false };
  });
  element.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    const spot = view.spotOf(event);
    if (press?.plan !== editor.plan) press = null;
    if (press === null) {
      element.style.cursor = cursorFor(handleAt(sheet, spot));
      if (editor.tool !== "door" && editor.tool !== "scale") return;
      editor.sketch = previewAt(sheet, spot);
    } else {
      press.isDrag ||= distance(press.pixel, pixelOf(event)) > clickSlack;
      if (!press.isDrag) return;
      if (press.gesture.drag) editor.sketch = press.gesture.drag(spot, event.altKey);
      else view.pan(press.spot, spot);
    }
    sheet.draw();
  });
  element.addEventListener("pointerup", async (event) => {
    if (!event.isPrimary || press?.plan !== editor.plan) return;
    const { gesture, isDrag } = press;
    press = null;
    try {
      const isTracing = isDrag && editor.sketch.plan === undefined && editor.sketch.rect;
      const done = isDrag ? gesture.drop?.(view.spotOf(event), event.altKey) : gesture.click?.();
      if (isTracing && event.pointerType === "mouse") afterTracing();
      await done;
    } catch (error) {
      editor.choose();
      announceError(error);
    }
  });
  const cancel = () => {
    press = null;
    editor.choose();
  };
  element.addEventListener("pointercancel", cancel);
  element.addEventListener("keydown", ({ key }) => key === "Escape" && cancel());
  element.addEventListener("pointerleave", () => editor.sketch.door && !isAsking() && cancel());
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      view.zoomBy(Math.exp(-pixels / (event.ctrlKey ? 100 : 600)), view.spotOf(event));
      sheet.draw();
    },
    { passive: false },
  );
}

/** @type {Map<string, [right: number, down: number]>} */
const arrows = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);

/**
 * With Ctrl, the key in the place of a Latin letter counts as that letter.
 * @type {(sheet: Sheet, event: KeyboardEvent, save: () => void) => (() => void) | undefined}
 */
function commandFor(sheet, event, save) {
  const { editor, view } = sheet;
  const { target, key } = event;
  const isField = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
  if (editor.canEdit && (event.ctrlKey || event.metaKey)) {
    const letter = (/^[a-z]$/i.test(key) ? key : event.code.replace("Key", "")).toLowerCase();
    if (letter === "s") return save;
    if (target instanceof HTMLInputElement && target.value !== target.defaultValue)
      return undefined;
    if (letter === "z") return () => editor.travel(event.shiftKey ? "future" : "past");
    return letter === "y" ? () => editor.travel("future") : undefined;
  }
  if (isField && key !== "Escape") return undefined;
  if (isField) {
    return () => {
      if (target instanceof HTMLInputElement) target.value = target.defaultValue;
      sheet.element.focus();
      editor.choose();
    };
  }
  if (key === "Escape") return () => editor.choose({ tool: "select", selectedId: 0 });
  const canChange = editor.canEdit && (editor.room ?? editor.door) !== undefined;
  if (key === "Delete" || key === "Backspace")
    return canChange ? () => deleteSelected(editor) : undefined;
  const way = arrows.get(key);
  if (way === undefined || (!canChange && target !== sheet.element)) return undefined;
  if (canChange) return () => nudgeSelected(editor, ...way);
  return () => {
    view.pan({ x: (way[0] * 40) / view.zoom, y: (way[1] * 40) / view.zoom }, { x: 0, y: 0 });
    sheet.draw();
  };
}

/** @type {(sheet: Sheet, save: EventListener) => void} */
export function followKeys(sheet, save) {
  document.addEventListener("keydown", (event) => {
    if (isAsking()) return;
    const command = commandFor(sheet, event, () => save(event));
    if (command === undefined) return;
    event.preventDefault();
    command();
  });
}
