// The rows of the form: one for each value of the case file, whatever its model.

import { find } from "../common/case_tree.js";
import { fill, html } from "../common/dom.js";
import { inputWords, keyWords } from "./input_words.js";
import { amountControl, amountIn, textControl, unitsLike } from "./value_control.js";

/** @typedef {(string | number)[]} Path */
/**
 * A part of the form that can be changed, and can show what is wrong with it.
 * @typedef {object} Row
 * @property {HTMLElement} element
 * @property {(line: number) => boolean} isOnLine of the case file
 * @property {() => boolean} isChanged
 * @property {() => CaseChange[]} changes It throws if what was typed makes no value.
 */

const proseKeys = ["title", "name", "file", "impacts", "uncovered_harmless_because"];

/**
 * With no message, it clears the row's last one.
 * @param {HTMLElement} row
 * @param {string} [message]
 */
export function markRow(row, message) {
  row.querySelector(":scope > .error")?.remove();
  for (const box of row.querySelectorAll("input, textarea"))
    box.setAttribute("aria-invalid", String(message !== undefined));
  if (message !== undefined) row.append(html("p", { class: "notice error" }, message));
}

/** Makes rows, and remembers them. */
export class ValueRows {
  /**
   * @param {StoredCase} stored
   * @param {Vocabulary} vocabulary
   * @param {number} openLine of the case file; a closed group that holds it starts open
   */
  constructor(stored, vocabulary, openLine) {
    this.stored = stored;
    this.vocabulary = vocabulary;
    this.openLine = openLine;
    /** @type {Row[]} */
    this.all = [];
  }

  /**
   * @param {CaseNode} node
   * @param {string} label
   * @param {boolean} isInput
   */
  controlFor(node, label, isInput) {
    const amount = proseKeys.includes(node.name) ? null : amountIn(node.text ?? node.toml ?? "");
    // Elsewhere [6, 8] may be a point, and a bare number one that cannot be a range.
    if (amount === null || (!isInput && amount.unit === ""))
      return textControl(label, node, { list: /^(file|impacts)$/.test(node.name) && "own-files" });
    const units = unitsLike(this.vocabulary, amount.unit, node.name);
    return amountControl(label, amount, { units, isRange: true });
  }

  /**
   * @param {CaseNode} node with no `items`; its line is 0 if the file does not have it yet
   * @param {Path} path
   * @param {string} [givenLabel]
   */
  value(node, path, givenLabel) {
    const isInput = path.length === 2 && String(path[0]).toLowerCase() === "inputs";
    const words = isInput ? inputWords(this.stored.model, node.name) : undefined;
    // In formulas, v and V are two names.
    const isOwnName = this.stored.model === "formulas" || path[0] === "formulas";
    const label = givenLabel ?? words?.[0] ?? (isOwnName ? node.key : keyWords(node.key));
    const control = this.controlFor(node, label, isInput);
    let isRemoved = false;
    const remove = html(
      "button",
      {
        type: "button",
        class: "minor",
        onclick: () => {
          isRemoved = element.classList.toggle("removed");
          fill(remove, isRemoved ? "keep" : "remove");
          element.dispatchEvent(new Event("input", { bubbles: true }));
        },
      },
      "remove",
    );
    const example =
      isInput &&
      this.stored.examples.includes(node.key) &&
      html("small", { class: "example" }, "example value");
    const hint = words ? words[1] : node.comment;
    const element = html(
      "div",
      { class: "value-row", "data-key": path.join(".") },
      html(
        "div",
        {},
        label,
        " ",
        words && html("code", { class: "faint" }, node.key),
        " ",
        example,
        hint && html("small", { class: "hint" }, hint),
      ),
      html("div", { class: "value-side" }, control.element, isInput && node.line > 0 && remove),
    );
    const isChanged = () => isRemoved || control.isChanged();
    if (example) element.addEventListener("input", () => (example.hidden = isChanged()));
    this.all.push({
      element,
      isOnLine: (line) => line === node.line,
      isChanged,
      changes: () => [{ path, toml: isRemoved ? null : control.toml() }],
    });
    return element;
  }

  /**
   * The rows of a table's values.
   * @param {CaseNode} table
   * @param {Path} path
   * @returns {HTMLElement[]}
   */
  table(table, path) {
    return (table.items ?? []).flatMap((node) => this.any(node, [...path, node.key]));
  }

  /**
   * @param {CaseNode} node
   * @param {Path} path
   * @returns {HTMLElement[]}
   */
  any(node, path) {
    if (node.items === undefined) return [this.value(node, path)];
    if (node.kind === "table") return [this.group(node.key, node, path)];
    return node.items.map((item, i) =>
      this.group(`${node.key}: ${find(item, "name")?.text ?? i + 1}`, item, [...path, i]),
    );
  }

  /**
   * A case may have thousands of tables, so the rows of each are made when it is opened.
   * @param {string} label as in the case's examples
   * @param {CaseNode} table
   * @param {Path} path
   */
  group(label, table, path) {
    const isExample = this.stored.examples.includes(label);
    /** @type {(node: CaseNode) => boolean} */
    const holdsLine = (node) => node.line === this.openLine || (node.items ?? []).some(holdsLine);
    const group = html(
      "details",
      { open: isExample || table.name === "formulas" || holdsLine(table) },
      html(
        "summary",
        {},
        keyWords(label),
        " ",
        isExample && html("small", { class: "example" }, "example values"),
      ),
    );
    const addRows = () => {
      if (group.open && group.children.length === 1) group.append(...this.table(table, path));
    };
    group.addEventListener("toggle", addRows);
    addRows();
    return group;
  }
}
