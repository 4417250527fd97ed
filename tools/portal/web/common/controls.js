// The controls that every page uses.

import { fill, html } from "./dom.js";
import { inPortalWords } from "./words.js";

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  return html(
    "label",
    { class: "field" },
    html("span", {}, label),
    control,
    hint !== undefined && html("small", {}, hint),
  );
}

/**
 * @param {(string | [value: string, label: string])[]} options
 * @param {string} chosen
 * @param {import("./dom.js").Traits} traits
 */
export function choice(options, chosen, traits = {}) {
  return html(
    "select",
    traits,
    options.map((option) => {
      const [value, label] = typeof option === "string" ? [option, option] : option;
      return html("option", { value, selected: value === chosen }, label);
    }),
  );
}

/**
 * @param {string[]} headers
 * @param {import("./dom.js").Child[][]} rows
 */
export function table(headers, rows) {
  return html(
    "div",
    { class: "scroll" },
    html(
      "table",
      {},
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          headers.map((header) => html("th", {}, header)),
        ),
      ),
      html(
        "tbody",
        {},
        rows.map((row) =>
          html(
            "tr",
            {},
            row.map((cell) => html("td", {}, cell)),
          ),
        ),
      ),
    ),
  );
}

/**
 * Shows a message that stays in view. With no text, it clears the last one.
 * @param {string} [text]
 * @param {"error" | "done"} [tone]
 */
export function announce(text, tone = "done") {
  const bar = /** @type {HTMLElement} */ (document.getElementById("announcement"));
  fill(
    bar,
    text !== undefined &&
      html(
        "p",
        { class: `notice ${tone}` },
        text,
        html("button", { type: "button", "aria-label": "Close", onclick: () => announce() }, "×"),
      ),
  );
}

/** @param {unknown} error */
export function announceError(error) {
  announce(inPortalWords(error instanceof Error ? error.message : String(error)), "error");
}

/**
 * A listener that ignores events while its work is going, and announces what the work throws.
 * @param {() => unknown} work
 * @returns {EventListener}
 */
export function action(work) {
  let isBusy = false;
  return async (event) => {
    if (event.type === "submit") event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    announce();
    try {
      await work();
    } catch (error) {
      announceError(error);
    } finally {
      isBusy = false;
    }
  };
}

/**
 * @param {string} label
 * @param {() => unknown} work
 * @param {"" | "primary" | "danger"} [look]
 */
export function button(label, work, look = "") {
  return html("button", { type: "button", class: look, onclick: action(work) }, label);
}

/**
 * A button that asks for files.
 * @param {string} label
 * @param {import("./dom.js").Traits} traits of the input, such as `accept` and `multiple`
 * @param {(files: File[]) => unknown} work
 */
export function filePicker(label, traits, work) {
  const input = html("input", { type: "file", ...traits });
  input.addEventListener(
    "change",
    action(() => {
      const files = [...(input.files ?? [])];
      input.value = "";
      return files.length > 0 && work(files);
    }),
  );
  return html("label", { class: "button picker" }, label, input);
}

/**
 * Asks before the page is left with changes that are not saved.
 * @param {() => boolean} hasChanges
 */
export function guardChanges(hasChanges) {
  window.addEventListener("beforeunload", (event) => {
    if (hasChanges()) event.preventDefault();
  });
}

export const offsetInAddress = () =>
  Number(new URLSearchParams(location.search).get("offset") ?? 0);

/**
 * Links to the rows before and after those of the present address.
 * @param {number} total
 */
export function pager(total) {
  const rowsOnAPage = 50;
  const offset = offsetInAddress();
  /** @type {(label: string, start: number) => HTMLElement} */
  const link = (label, start) => {
    const query = new URLSearchParams(location.search);
    query.set("offset", String(Math.max(start, 0)));
    return html("a", { class: "button", href: `?${query}` }, label);
  };
  return (
    (total > rowsOnAPage || offset > 0) &&
    html(
      "p",
      { class: "row" },
      offset > 0 && link("Previous", offset - rowsOnAPage),
      offset < total && `${offset + 1} to ${Math.min(offset + rowsOnAPage, total)} of ${total}`,
      offset + rowsOnAPage < total && link("Next", offset + rowsOnAPage),
    )
  );
}
