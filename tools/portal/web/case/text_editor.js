// The case file as text, for what the form cannot change.

import { html } from "../common/dom.js";

/** @type {(stored: StoredCase) => import("./page.js").Editor} */
export function textEditor({ text, can_edit: canEdit }) {
  const box = html(
    "textarea",
    {
      class: "case-text",
      rows: 30,
      wrap: "off",
      spellcheck: "false",
      "aria-label": "The case file",
      readonly: !canEdit,
    },
    text,
  );
  const first = box.value;
  return {
    element: html("fieldset", {}, box),
    isChanged: () => box.value !== first,
    edits: () => new Blob([box.value]),
  };
}
