// What a case is, and what can be done with it as a whole.

import { call } from "../common/api.js";
import { announceError, button } from "../common/controls.js";
import { html, pageTitle } from "../common/dom.js";
import { dayOf, titleOf, typeWords } from "../common/words.js";
import { decisionView, openCopy } from "./filing.js";
import { originView } from "./origin.js";

/** @param {StoredCase} stored */
function facts({ id, state, details, owner, submitted }) {
  const { type, address, district, latitude, longitude } = details;
  return html(
    "p",
    { class: "faint" },
    [
      `Case ${id}`,
      typeWords(type),
      state === "draft" && "a draft, which only you can see",
      submitted !== null && `submitted by ${owner} on ${dayOf(submitted)}, and frozen`,
      state !== "draft" && address,
      state !== "draft" && district,
      state !== "draft" && latitude !== null && `at ${latitude}, ${longitude}`,
    ]
      .filter(Boolean)
      .join(" · "),
  );
}

/**
 * @param {StoredCase} stored
 * @param {Session} session
 * @param {{ save: () => Promise<void>, leave: () => void }} page
 */
export function caseHeading(stored, session, { save, leave }) {
  const copy = async () => {
    await save();
    await openCopy(stored, "copy");
  };
  const remove = async () => {
    if (!confirm("Delete this case and its files for good?")) return;
    await call("DELETE", `/api/cases/${stored.id}`);
    leave();
  };
  const origin = html("div");
  if (stored.origin !== null)
    originView(stored, stored.origin).then((view) => origin.append(view), announceError);
  const isSubmitted = stored.state === "submitted";
  return [
    html(
      "div",
      { class: "row heading" },
      pageTitle(titleOf(stored)),
      isSubmitted &&
        session.roles.includes("reviewer") &&
        button("Try my own ranges", () => openCopy(stored, "trial")),
      stored.is_own &&
        stored.state !== "trial" &&
        button(isSubmitted ? "Make a copy to change" : "Make a copy", copy),
      stored.can_edit && button("Delete", remove, "danger"),
    ),
    facts(stored),
    stored.is_own &&
      stored.decisions.length > 0 &&
      html("div", { class: "notice" }, decisionView(stored.decisions[0], "This case was ")),
    origin,
  ];
}
