// The limits of a case: named standards, or numbers of one's own.

import { find, quoted, tablesOf } from "../common/case_tree.js";
import { choice } from "../common/controls.js";
import { fill, html } from "../common/dom.js";
import { amountControl, amountIn, textControl, unitsLike } from "./value_control.js";

/** @typedef {{ stored: StoredCase, check: CaseCheck, vocabulary: Vocabulary }} Known */

/**
 * @param {Known} known
 * @param {string} present
 * @returns {[string, string][]}
 */
function standardOptions({ stored: { model }, vocabulary }, present) {
  const suitable = vocabulary.standards.filter(
    ({ name, yearly, limits }) =>
      name === present ||
      model === "formulas" ||
      (yearly === (model !== "launch") &&
        (model === "site" || !limits[0].quantity.startsWith("societal"))),
  );
  /** @type {[string, string][]} */
  const options = suitable.map(({ name, yearly, limits, source }) => [
    name,
    `${name}: ${limits.map((limit) => limit.at_most).join(" and ")}${yearly ? " a year" : ""} ` +
      `(${source})`,
  ]);
  if (present !== "" && !suitable.some(({ name }) => name === present))
    options.push([present, present]);
  return [...options, ["", "A number of my own"]];
}

/**
 * @param {Known} known
 * @param {CaseNode | undefined} table of the case file; none for a new limit
 */
function limitEditor(known, table) {
  const { quantities } = known.check;
  const first = {
    standard: find(table, "standard")?.text ?? "",
    quantity: find(table, "quantity")?.text ?? "",
  };
  const standard = choice(standardOptions(known, first.standard), first.standard, {
    "aria-label": "Standard",
  });
  const quantity = html("input", {
    list: "quantities",
    "aria-label": "Quantity",
    value: first.quantity,
    placeholder: "quantity",
    class: "text",
  });
  const unitOfQuantity = () => quantities.find(({ name }) => name === quantity.value)?.unit ?? "";
  /** @type {(text: string) => import("./value_control.js").ValueControl} */
  const numberControl = (text) => {
    const amount = text === "" ? { from: "", to: "", unit: unitOfQuantity() } : amountIn(text);
    if (amount === null || amount.to !== "") return textControl("At most", { kind: "text", text });
    return amountControl("At most", amount, {
      units: unitsLike(known.vocabulary, amount.unit, quantity.value),
      isRange: false,
    });
  };
  const written = find(table, "at_most");
  let number = numberControl(written?.text ?? "");
  let isNewNumber = written === undefined;
  const others = (table?.items ?? []).filter(
    ({ name }) => !["standard", "quantity", "at_most"].includes(name),
  );
  const keptOthers = () => (standard.value === "" && first.standard !== "" ? [] : others);
  const rest = html("span", { class: "value" });
  // A quantity that was left over from another limit would apply only a part of a standard.
  const hasQuantity = () =>
    standard.value === "" ||
    known.stored.model === "formulas" ||
    (standard.value === first.standard && first.quantity !== "");
  const layOut = () =>
    fill(
      rest,
      hasQuantity() && quantity,
      standard.value === "" && "at most",
      standard.value === "" && number.element,
      keptOthers().map((node) => html("small", {}, `${node.key}: ${node.text ?? node.toml}`)),
    );
  const restartNumber = () => {
    number = numberControl("");
    isNewNumber = true;
    layOut();
  };
  const suggestQuantity = () => {
    const usual = ["collective_risk", "individual_risk"].find((name) =>
      quantities.some((other) => other.name === name),
    );
    if (standard.value === "" && quantity.value === "") quantity.value = usual ?? "";
    if (isNewNumber) number = numberControl("");
    layOut();
  };
  standard.addEventListener("change", suggestQuantity);
  quantity.addEventListener("change", restartNumber);
  suggestQuantity();

  const isOwn = () => standard.value === "";
  return {
    parts: [standard, rest],
    isChanged: () =>
      table === undefined ||
      standard.value !== first.standard ||
      (hasQuantity() && quantity.value !== first.quantity) ||
      (isOwn() && (isNewNumber || number.isChanged())),
    /** @returns {Record<string, string>} */
    values: () =>
      Object.fromEntries([
        ...keptOthers().map((node) => [node.key, node.toml]),
        isOwn() ? ["at_most", number.toml()] : ["standard", quoted(standard.value)],
        ...(hasQuantity() && quantity.value.trim() !== ""
          ? [["quantity", quoted(quantity.value.trim())]]
          : []),
      ]),
  };
}

/**
 * @param {Known} known
 * @returns {import("./value_rows.js").Row}
 */
export function limitRows(known) {
  const tables = tablesOf(known.stored.tree, "limits");
  /** @type {Set<{ isChanged: () => boolean, values: () => Record<string, string> }>} */
  const editors = new Set();
  const list = html("div");
  const tellOfChange = () => element.dispatchEvent(new Event("input", { bubbles: true }));
  /** @param {CaseNode} [table] */
  const add = (table) => {
    const { parts, isChanged, values } = limitEditor(known, table);
    const untouched = () =>
      Object.fromEntries((table?.items ?? []).map((node) => [node.key, node.toml ?? ""]));
    const editor = { isChanged, values: () => (isChanged() ? values() : untouched()) };
    const row = html(
      "div",
      { class: "limit-row" },
      parts,
      html(
        "button",
        {
          type: "button",
          class: "minor",
          onclick: () => {
            editors.delete(editor);
            row.remove();
            tellOfChange();
          },
        },
        "remove",
      ),
    );
    editors.add(editor);
    list.append(row);
  };
  tables.forEach(add);
  const element = html(
    "div",
    { "data-key": "limits" },
    list,
    html(
      "datalist",
      { id: "quantities" },
      known.check.quantities.map(({ name, words }) => html("option", { value: name }, words)),
    ),
    html(
      "button",
      {
        type: "button",
        class: "editing",
        onclick: () => {
          add();
          tellOfChange();
        },
      },
      "Add a limit",
    ),
  );
  return {
    element,
    isOnLine: (line) =>
      tables.some((table) => [table, ...(table.items ?? [])].some((node) => node.line === line)),
    isChanged: () => editors.size !== tables.length || [...editors].some((one) => one.isChanged()),
    changes: () => [{ path: ["limits"], tables: [...editors].map((one) => one.values()) }],
  };
}
