// The side panel's fields. Each takes effect when it is left, or says beside it why it cannot.

import { choice } from "../common/controls.js";
import { html } from "../common/dom.js";
import { rounded } from "./geometry.js";
import { typedLength } from "./numbers.js";

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
const labelled = (label, control, hint) =>
  html(
    "label",
    { class: "field", "data-key": label },
    html("span", {}, label),
    control,
    html("small", { class: "complaint", role: "alert" }),
    hint !== undefined && html("small", {}, hint),
  );

/**
 * @param {string} label
 * @param {string} value
 * @param {(text: string) => void} take throws if the text will not do
 * @param {{ hint?: string, inputmode?: string }} extras
 */
export function textField(label, value, take, { hint, inputmode } = {}) {
  const input = html("input", { name: label, value, inputmode, autocomplete: "off" });
  input.addEventListener("change", () => {
    try {
      take(input.value);
    } catch (error) {
      input.setAttribute("aria-invalid", "true");
      input.nextElementSibling?.replaceChildren(error instanceof Error ? error.message : "");
    }
  });
  return labelled(label, input, hint);
}

/**
 * @param {string} label
 * @param {number | string} value a text is what the case file has, and the editor cannot work out
 * @param {[least: number, most: number]} span
 * @param {(metres: number) => void} take
 * @param {string} [hint]
 */
export function lengthField(label, value, span, take, hint) {
  return textField(
    `${label} (m)`,
    typeof value === "string" ? value : String(rounded(value)),
    (text) => take(typedLength(text, span)),
    { hint, inputmode: span[0] < 0 ? "text" : "decimal" },
  );
}

/**
 * @param {string} label
 * @param {[value: string, label: string][]} options
 * @param {string} chosen
 * @param {(value: string) => void} take
 * @param {string} [hint]
 */
export function choiceField(label, options, chosen, take, hint) {
  const select = choice(options, chosen, { name: label });
  select.addEventListener("change", () => take(select.value));
  return labelled(label, select, hint);
}

/** @type {(label: string, checked: boolean, take: (isChecked: boolean) => void) => HTMLElement} */
export function tickField(label, checked, take) {
  const input = html("input", { type: "checkbox", name: label, checked });
  input.addEventListener("change", () => take(input.checked));
  return html("label", { class: "tick", "data-key": label }, input, label);
}

/** @type {(...fields: HTMLElement[]) => HTMLElement} */
export const pair = (...fields) =>
  html("div", { class: "pair", "data-key": fields[0].dataset.key }, fields);

/**
 * @param {string} text
 * @param {{ name: string }[]} others
 */
export function typedName(text, others) {
  const name = text.replace(/\s+/g, " ").trim();
  if (name === "") throw new Error("Type a name.");
  if (name.toLowerCase() === "outside") throw new Error("That word is kept for the open air.");
  if (others.some((other) => other.name === name)) throw new Error("That name is in use already.");
  return name;
}

/** Takes what is being typed. Throws if a field shows a value that the plan does not have. */
export function checkTyped() {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  const wrong = document.querySelector(".plan-side [aria-invalid=true]");
  if (!(wrong instanceof HTMLInputElement)) return;
  wrong.focus();
  throw new Error(`First mend “${wrong.name}”. ${wrong.nextElementSibling?.textContent}`);
}
