// The floor-plan editor's page.

import { loadCase, loadVocabulary } from "../common/api.js";
import { action, announce, guardChanges } from "../common/controls.js";
import { fill, html, pageTitle } from "../common/dom.js";
import { titleOf } from "../common/words.js";
import { floorBar, titleBar, toolBar, viewBar } from "./bars.js";
import { Drawings } from "./drawings.js";
import { Editor } from "./editor.js";
import { hintFor } from "./hints.js";
import { followKeys, followPointer } from "./input.js";
import { patch } from "./patch.js";
import { readPlan } from "./read_plan.js";
import { save } from "./saving.js";
import { Sheet } from "./sheet.js";
import { sidePanel } from "./side.js";

/** @type {(stored: StoredCase) => string} why the editor cannot open it; empty if it can */
function obstacleIn({ tree, problem, model }) {
  if (tree === null) return `The case file cannot be read: ${problem?.cause}`;
  if (model !== "building-fire") return "Only the case of a building has a floor plan.";
  const odd = tree.items?.find(
    ({ name, items, toml }) =>
      ["floors", "rooms", "doors"].includes(name) && !items && !/^\[\s*\]$/.test(toml ?? ""),
  );
  return odd ? `At line ${odd.line} of the case file, “${odd.key}” is not a list of tables.` : "";
}

/** @type {(main: HTMLElement, sheet: Sheet) => void} */
function layOut(main, sheet) {
  const { editor } = sheet;
  const title = html("div", { class: "plan-title" });
  const floors = html("nav", { class: "plan-floors", "aria-label": "Floors" });
  const tools = html("div", { class: "plan-tools", role: "group", "aria-label": "Tools" });
  const hint = html("p", { class: "plan-hint", role: "status" });
  const viewing = html("div", { class: "plan-viewing" });
  const side = html("aside", { class: "plan-side" });
  fill(
    main,
    html(
      "div",
      { class: "plan" },
      title,
      html(
        "div",
        { class: "plan-work" },
        floors,
        editor.canEdit && tools,
        hint,
        html("div", { class: "plan-sheet" }, sheet.element, viewing),
      ),
      side,
    ),
  );
  let shownId = 0;
  editor.onChange = () => {
    const { findings } = editor;
    patch(title, ...titleBar(editor, findings));
    patch(floors, ...floorBar(sheet));
    patch(tools, ...toolBar(sheet));
    patch(hint, hintFor(editor, findings));
    patch(viewing, ...viewBar(sheet));
    patch(side, ...sidePanel(sheet, findings));
    if (shownId !== editor.selectedId) side.scrollTop = 0;
    shownId = editor.selectedId;
    sheet.draw();
  };
  followPointer(sheet, () => {
    const first = side.querySelector("[name=People], [name^=Flight]");
    if (!(first instanceof HTMLInputElement) || editor.tool === "corridor") return;
    first.focus({ preventScroll: true });
    first.select();
  });
}

/** @param {PageContext} context */
export async function show({ main, id }) {
  const [stored, vocabulary] = await Promise.all([loadCase(id), loadVocabulary()]);
  const obstacle = obstacleIn(stored);
  if (obstacle !== "") {
    fill(
      main,
      pageTitle("Floor plan"),
      html("p", { class: "notice error" }, obstacle),
      html("a", { href: `/cases/${id}` }, "Back to the case"),
    );
    return;
  }
  const plan = readPlan(stored, vocabulary);
  const editor = new Editor(stored, vocabulary, plan);
  const drawings = new Drawings(editor);
  await drawings.load();
  const sheet = new Sheet(editor, drawings);
  pageTitle(`${titleOf(stored)}: floor plan`);
  main.classList.add("wide");
  layOut(main, sheet);
  followKeys(
    sheet,
    action(() => save(editor)),
  );
  guardChanges(() => editor.hasChanges);
  editor.choose();
  sheet.fit();
  if (plan.isLayoutMadeUp) {
    announce(
      "The case file does not say where its rooms lie, so they were laid out by their " +
        "doors. Their sizes and doors are as the file has them.",
    );
  }
}
