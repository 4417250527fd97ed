// Submitting a case, and the decisions on it.

import { call } from "../common/api.js";
import { action, button, choice, field } from "../common/controls.js";
import { html } from "../common/dom.js";
import { dayOf, decisionWords } from "../common/words.js";
import { exampleList } from "./result.js";

/**
 * @param {StoredCase} stored
 * @param {boolean} hasVerdict of the case as the page shows it
 * @param {(examplesAreTrue: boolean) => Promise<void>} submit
 */
export function submitControls(stored, hasVerdict, submit) {
  if (!hasVerdict)
    return [html("p", { class: "faint" }, "Get the verdict, and then submit it here.")];
  const isTrue = html("input", { type: "checkbox" });
  return [
    stored.examples.length > 0 &&
      html(
        "div",
        { class: "notice warning" },
        "These are still the template's invented values:",
        exampleList(stored),
        html("label", {}, isTrue, " I have checked that each is true of my case"),
      ),
    html(
      "p",
      { class: "row" },
      button("Submit for review", () => submit(isTrue.checked), "primary"),
      html("small", {}, "Reviewers can then see it, and no one can change it."),
    ),
  ];
}

/**
 * @param {StoredCase} stored
 * @param {string} route "copy" or "trial"
 */
export async function openCopy({ id }, route) {
  const copy = await call("POST", `/api/cases/${id}/${route}`);
  location.assign(`/cases/${copy.id}`);
}

/**
 * @param {StoredCase} stored
 * @param {(decided: StoredCase) => void} onDecided
 */
function decisionForm(stored, onDecided) {
  const decision = choice(
    [
      ["", "Choose one"],
      ["accepted", "Accept"],
      ["returned", "Return for changes"],
      ["rejected", "Reject"],
    ],
    "",
    { required: true },
  );
  const comment = html("textarea", { rows: 3, maxlength: 4000, required: true });
  const send = async () =>
    onDecided(
      await call("POST", `/api/cases/${stored.id}/decisions`, {
        decision: decision.value,
        comment: comment.value,
      }),
    );
  return html(
    "form",
    { onsubmit: action(send) },
    field("Your decision", decision),
    field("Comment", comment, "The owner and other reviewers can read it."),
    html("button", { class: "primary" }, "Record the decision"),
  );
}

/** @type {(decision: Decision, opening: string) => HTMLElement} */
export const decisionView = ({ decision, comment, reviewer, time }, opening) =>
  html(
    "div",
    {},
    html(
      "p",
      {},
      opening,
      html("b", {}, decisionWords[decision]),
      ` by ${reviewer} on ${dayOf(time)}`,
    ),
    html("p", { class: "comment" }, comment),
  );

/**
 * @param {StoredCase} stored which is submitted
 * @param {Session} session
 * @param {(decided: StoredCase) => void} onDecided
 */
export function decisionsView(stored, session, onDecided) {
  const mayDecide = session.roles.includes("reviewer");
  return [
    html("h2", {}, "Decision"),
    stored.decisions.length === 0 && html("p", {}, "No reviewer has decided yet."),
    ...stored.decisions.map((decision, i) => decisionView(decision, i > 0 ? "Earlier: " : "")),
    mayDecide &&
      (stored.owner === session.name
        ? html("p", { class: "faint" }, "It is your own case, so another reviewer must decide.")
        : decisionForm(stored, onDecided)),
  ];
}
