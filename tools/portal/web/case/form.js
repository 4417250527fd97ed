// The form of a case: its name, its inputs, its other tables and its limits.

import { find, inputOf, quoted, tablesOf } from "../common/case_tree.js";
import { field } from "../common/controls.js";
import { html } from "../common/dom.js";
import { counted, problemWords } from "../common/words.js";
import { inputWords, usualInputs } from "./input_words.js";
import { limitRows } from "./limit_rows.js";
import { markRow, ValueRows } from "./value_rows.js";

/** @typedef {import("./value_rows.js").Row} Row */

const keysShownApart = ["title", "model", "format", "inputs", "limits", "rooms", "doors", "floors"];

/** @type {(key: string, text: string) => CaseNode} */
const absentValue = (key, text) => ({ key, name: key, kind: "text", line: 0, text });

/**
 * @param {StoredCase} stored
 * @param {Problem | null} problem
 * @returns {Row}
 */
function newInputRow(stored, problem) {
  const missing = /^the input '(\w+)' is missing/.exec(problem?.cause ?? "")?.[1];
  const name = html("input", { value: missing, list: "usual-inputs", spellcheck: "false" });
  const value = html("input", { placeholder: "such as [2, 3] min", spellcheck: "false" });
  const absent = usualInputs(stored.model).filter((key) => !inputOf(stored, key));
  return {
    element: html(
      "details",
      { class: "editing", open: missing !== undefined },
      html("summary", {}, "Add an input"),
      html("div", { class: "row" }, field("Name of the input", name), field("Its value", value)),
      html(
        "datalist",
        { id: "usual-inputs" },
        absent.map((key) => html("option", { value: key }, inputWords(stored.model, key)?.[0])),
      ),
    ),
    isOnLine: () => missing !== undefined,
    isChanged: () => name.value !== name.defaultValue || value.value !== "",
    changes() {
      const key = name.value.trim().replace(/[ -]+/g, "_");
      if (key === "" || value.value.trim() === "") throw new Error("Give a name and a value.");
      if (inputOf(stored, key.toLowerCase())) throw new Error("The case has this input already.");
      return [{ path: ["inputs", key], toml: quoted(value.value.trim()) }];
    },
  };
}

/** @param {StoredCase} stored */
function planSummary(stored) {
  const [rooms, doors] = ["rooms", "doors"].map((key) => tablesOf(stored.tree, key).length);
  if (stored.model !== "building-fire" || (rooms === 0 && !stored.can_edit)) return [];
  const label = stored.can_edit ? "Edit the floor plan" : "See the floor plan";
  return [
    html("h2", {}, "Floor plan"),
    html(
      "p",
      { class: "row" },
      html(
        "a",
        { class: "button", href: `/cases/${stored.id}/plan` },
        rooms === 0 ? "Draw a floor plan" : label,
      ),
      rooms === 0
        ? "With one, the time to walk out is simulated."
        : `${counted(rooms, "space")} and ${counted(doors, "door")}.`,
    ),
  ];
}

/**
 * @param {import("./limit_rows.js").Known} known
 * @param {CaseNode} tree
 * @returns {import("./page.js").Editor}
 */
export function caseForm(known, tree) {
  const { stored, check, vocabulary } = known;
  const problemLine = check.problem?.file === "case.toml" ? check.problem.line || NaN : NaN;
  const rows = new ValueRows(stored, vocabulary, problemLine);
  const inputs = find(tree, "inputs");
  const title = find(tree, "title");
  const [newInput, limits] = [newInputRow(stored, check.problem), limitRows(known)];
  rows.all.push(newInput, limits);
  const element = html(
    "fieldset",
    { disabled: !stored.can_edit, class: !stored.can_edit && "frozen" },
    stored.can_edit &&
      rows.value(
        title?.toml ? title : absentValue("title", ""),
        [title?.key ?? "title"],
        "Name of the case",
      ),
    planSummary(stored),
    html("h2", {}, "Inputs"),
    html(
      "p",
      { class: "faint editing" },
      "Where you are not sure, give a range that surely " +
        "holds the true value. The verdict then covers all of it.",
    ),
    inputs ? rows.table(inputs, [inputs.key]) : null,
    check.defaults.length > 0 &&
      html(
        "details",
        {},
        html("summary", {}, "Inputs for which the model's defaults are used"),
        check.defaults.map(({ name, text }) =>
          rows.value(absentValue(name, text), ["inputs", name]),
        ),
      ),
    newInput.element,
    (tree.items ?? [])
      .filter(({ name }) => !keysShownApart.includes(name))
      .flatMap((node) => rows.any(node, [node.key])),
    html("h2", {}, "Limits"),
    limits.element,
    html(
      "datalist",
      { id: "own-files" },
      stored.files.map(({ name }) => html("option", {}, name)),
    ),
  );

  const wrongRow = rows.all.find((row) => row.isOnLine(problemLine));
  if (wrongRow && check.problem) markRow(wrongRow.element, problemWords(check.problem));
  return {
    element,
    isChanged: () => rows.all.some((row) => row.isChanged()),
    edits() {
      /** @type {HTMLElement[]} */
      const wrong = [];
      const changes = rows.all
        .filter((row) => row.isChanged())
        .flatMap((row) => {
          try {
            markRow(row.element);
            return row.changes();
          } catch (error) {
            markRow(row.element, /** @type {Error} */ (error).message);
            wrong.push(row.element);
            return [];
          }
        });
      if (wrong.length === 0) return changes;
      wrong[0].closest("details")?.setAttribute("open", "");
      wrong[0].scrollIntoView({ block: "center" });
      throw new Error(
        `Nothing was saved. Mend the ${wrong.length > 1 ? "values" : "value"} in red.`,
      );
    },
  };
}
