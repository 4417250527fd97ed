// Puts a question to the user.

import { html } from "../common/dom.js";

export const isAsking = () => document.querySelector("dialog[open]") !== null;

/**
 * @typedef {object} Answers
 * @property {string} [yes] the label of the button that agrees, if there is one
 * @property {string} [no]
 * @property {boolean} [isRisky] if so, a stray Enter does not agree
 * @property {() => void} [accept] may throw, to show why it will not do and ask again
 */

/**
 * @param {string} title
 * @param {(string | Node | false)[]} parts each text is a paragraph
 * @param {Answers} answers
 * @returns {Promise<boolean>}
 */
export function ask(title, parts, { yes, no = "Cancel", isRisky = false, accept }) {
  const complaint = html("p", { class: "notice error", role: "alert", hidden: true });
  return new Promise((resolve) => {
    const finish = (/** @type {boolean} */ isAgreed) => {
      dialog.close();
      dialog.remove();
      resolve(isAgreed);
    };
    /** @type {EventListener} */
    const onsubmit = (event) => {
      event.preventDefault();
      try {
        accept?.();
        finish(true);
      } catch (error) {
        complaint.hidden = false;
        complaint.textContent = error instanceof Error ? error.message : String(error);
      }
    };
    const dialog = html(
      "dialog",
      { class: "plan-dialog", "aria-label": title, oncancel: () => finish(false) },
      html(
        "form",
        { onsubmit },
        html("h2", {}, title),
        parts.map((part) => (typeof part === "string" ? html("p", {}, part) : part)),
        complaint,
        html(
          "div",
          { class: "row" },
          yes !== undefined && html("button", { class: isRisky ? "" : "primary" }, yes),
          html("button", { type: "button", autofocus: isRisky, onclick: () => finish(false) }, no),
        ),
      ),
    );
    document.body.append(dialog);
    dialog.showModal();
  });
}
