// The boxes in which one value of a case is typed.

import { quoted } from "../common/case_tree.js";
import { choice } from "../common/controls.js";
import { fill, html } from "../common/dom.js";
import { amountText, numberPattern } from "../common/numbers.js";

/**
 * @typedef {object} ValueControl
 * @property {HTMLElement} element
 * @property {() => boolean} isChanged
 * @property {() => string} toml It throws if what was typed makes no value.
 */
/** @typedef {{ from: string, to: string, unit: string }} Amount */

const amountPattern = new RegExp(
  String.raw`^(?:(${numberPattern})|\[\s*(${numberPattern})\s*,\s+(${numberPattern})\s*\])` +
    String.raw`(?:\s+(%|(?:1/)?\(?[A-Za-z][\w/()]*(?: \w+\))?))?$`,
);

/**
 * Null unless the text is just a number or a range, perhaps with a unit.
 * @param {string} text
 * @returns {Amount | null}
 */
export function amountIn(text) {
  const match = amountPattern.exec(text.trim());
  return match && { from: match[1] ?? match[2], to: match[3] ?? "", unit: match[4] ?? "" };
}

/** @type {(text: string) => string} */
const asToml = (text) =>
  /^(0|-?[1-9]\d{0,14}|-?(0|[1-9]\d*)\.\d+)$/.test(text) ? text : quoted(text);

/**
 * A number or a range, and its unit. It can turn into one box, for a tolerance or a formula.
 * @param {string} label
 * @param {Amount} amount
 * @param {{ units: string[], isRange: boolean }} form
 * @returns {ValueControl}
 */
export function amountControl(label, amount, { units, isRange }) {
  const from = html("input", { class: "number", value: amount.from, "aria-label": label });
  const to = html("input", {
    class: "number",
    value: amount.to,
    placeholder: "if a range",
    "aria-label": `${label}, up to`,
  });
  const unit = choice(
    units.map((name) => [name, { "": "out of 1", "1/yr": "a year" }[name] ?? name]),
    amount.unit,
    { class: "unit", "aria-label": `${label}, unit` },
  );
  const whole = html("input", { class: "text", "aria-label": label });
  const typed = () => ({ from: from.value, to: to.value, unit: unit.value });
  const asText = () => {
    const ends = to.value === "" ? from.value : `[${from.value}, ${to.value}]`;
    whole.value = whole.defaultValue = `${ends} ${unit.value}`.trim();
    fill(element, whole);
    whole.focus();
  };
  const isRetyped = () => whole.value !== whole.defaultValue;
  const element = html(
    "span",
    { class: "value" },
    from,
    isRange && html("span", { class: "value upper-end" }, "to", to),
    units.length > 1 ? unit : html("span", { class: "unit" }, amount.unit && unit.options[0].text),
    html(
      "button",
      {
        type: "button",
        class: "minor",
        onclick: asText,
        title: "Write it as text, such as a formula, or 200 +- 10%",
      },
      "as text",
    ),
  );
  return {
    element,
    isChanged: () => isRetyped() || JSON.stringify(typed()) !== JSON.stringify(amount),
    toml: () => asToml(isRetyped() ? whole.value.trim() : amountText(typed())),
  };
}

/**
 * For any value. A list is typed as the case file has it.
 * @param {string} label
 * @param {Pick<CaseNode, "kind" | "text" | "toml">} node
 * @param {import("../common/dom.js").Traits} traits
 * @returns {ValueControl}
 */
export function textControl(label, node, traits = {}) {
  const text = node.text ?? node.toml ?? "";
  const own = { class: "text", "aria-label": label, spellcheck: "false" };
  const box =
    node.kind === "boolean"
      ? choice(["true", "false"], text, own)
      : text.includes("\n")
        ? html("textarea", { ...own, rows: 6, wrap: "off" }, text)
        : html("input", { ...own, ...traits, value: text });
  const first = box.value;
  const toml = () => {
    if (node.kind === "list" || node.kind === "boolean") return box.value.trim();
    if (node.kind === "number") return asToml(box.value.trim());
    const isPlainTable = box.value.includes("\n") && !/[\\"]|[^\P{Cc}\n\t]/u.test(box.value);
    return isPlainTable ? `"""\n${box.value}"""` : quoted(box.value);
  };
  return {
    element: html("span", { class: "value" }, box),
    isChanged: () => box.value !== first,
    toml,
  };
}

/**
 * The units from which one may choose, in place of `unit`.
 * @param {Vocabulary} vocabulary
 * @param {string} unit
 * @param {string} name of the value
 */
export function unitsLike(vocabulary, unit, name) {
  if (unit === "" && !/probability|reliability|presence|share/.test(name)) return [""];
  return vocabulary.units.find((units) => units.includes(unit)) ?? [unit];
}
