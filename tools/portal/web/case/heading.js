// What a case is, and what can be done with it as a whole.

import { call, loadRun } from "../common/api.js";
import { announceError, button } from "../common/controls.js";
import { html, pageTitle } from "../common/dom.js";
import { badge, dayOf, titleOf, typeWords } from "../common/words.js";
import { openCopy } from "./filing.js";

/** @param {number} origin */
function trialNotice(origin) {
  const notice = html(
    "p",
    { class: "notice" },
    "This is your trial copy of ",
    html("a", { href: `/cases/${origin}` }, `case ${origin}`),
    ". Change any range or limit. No one else sees it, and the submitted case stays as it is. ",
  );
  loadRun(origin).then(({ result }) => {
    const standing = result?.standing;
    if (standing) notice.append("As submitted: ", badge(standing), ` ${standing.range}.`);
  }, announceError);
  return notice;
}

/** @param {StoredCase} stored */
function facts({ id, state, details, owner, submitted, origin }) {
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
    state !== "trial" &&
      origin !== null && [
        " · copied from ",
        html("a", { href: `/cases/${origin}` }, `case ${origin}`),
      ],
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
    stored.state === "trial" && stored.origin !== null && trialNotice(stored.origin),
  ];
}
