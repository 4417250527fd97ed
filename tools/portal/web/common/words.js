// How the pages name verdicts, types, decisions and times.

import { html } from "./dom.js";

/**
 * The worst first.
 * @type {Record<Verdict, string>}
 */
export const verdictMeanings = {
  exceeds: "above the limit, whatever the inputs are within their ranges",
  depends: "some values in the ranges meet the limit, and some break it",
  undecided: "nothing is shown either way",
  complies: "within the limit, whatever the inputs are within their ranges",
};
export const verdicts = /** @type {Verdict[]} */ (Object.keys(verdictMeanings));

/** @type {Record<string, string>} */
export const modelWords = {
  "tank-explosion": "tank explosion",
  site: "industrial site",
  launch: "launch",
  formulas: "own formulas",
};

/** @type {(type: string) => string} */
export const typeWords = (type) => modelWords[type] ?? (type || "building");

/** @type {Record<Submission["decision"], string>} */
export const decisionWords = {
  none: "awaiting a decision",
  accepted: "accepted",
  returned: "returned for changes",
  rejected: "rejected",
};

/** @type {(named: { id: number, title: string }) => string} */
export const titleOf = ({ id, title }) => title || `Case ${id}`;

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) =>
  `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} seconds since 1970 */
export const dayOf = (seconds) =>
  new Date(seconds * 1000).toLocaleDateString("en-GB", { dateStyle: "medium" });

/**
 * A simulated verdict never looks like one that is proved, and `complies` is not green if it is in
 * doubt: against an unusual limit, or on values that no one has confirmed.
 * @type {(result: { verdict: Verdict, simulated?: boolean }, isInDoubt?: boolean) => string}
 */
export const verdictClasses = ({ verdict, simulated }, isInDoubt = false) =>
  `${isInDoubt && verdict === "complies" ? "undecided" : verdict}${simulated ? " simulated" : ""}`;

/** @type {(result: { verdict: Verdict, simulated?: boolean }, isInDoubt?: boolean) => Element} */
export const badge = (result, isInDoubt) =>
  html(
    "b",
    { class: `badge ${verdictClasses(result, isInDoubt)}` },
    result.verdict,
    result.simulated && " (simulated)",
  );

/** @type {(standing: Standing, examples: number, isDraft?: boolean) => HTMLElement} */
export const standingSummary = (standing, examples, isDraft = false) =>
  html(
    "div",
    { class: "standing" },
    badge(standing, standing.cautions.length > 0 || (isDraft && examples > 0)),
    standing.decided_by !== "" && html("small", {}, `by its limit on ${standing.decided_by}`),
    examples > 0 && html("small", {}, `with ${counted(examples, "example value")}`),
    standing.conditions > 0 && html("small", {}, `on ${counted(standing.conditions, "condition")}`),
    standing.cautions.map((caution) => html("small", { class: "caution" }, caution)),
  );

/**
 * The library's advice names options of the command line, which a user of the portal lacks.
 * @type {(text: string) => string}
 */
export const inPortalWords = (text) =>
  text
    .replaceAll("--time-limit allows more", "the portal's administrator can allow more")
    .replaceAll("--encoding chooses another", "if that is wrong, save it as UTF-8")
    .replaceAll(", or give --encoding", "")
    .replaceAll("(see --json)", "(see the results in JSON)");

/**
 * A line that ended in "4.5e-" would be misread, so none ends between a hyphen and a digit.
 * @type {(text: string) => (string | HTMLElement)[]}
 */
export const unbroken = (text) =>
  text
    .split(/(\w[\w.]{0,24}-\d\w{0,8})/)
    .map((part, i) => (i % 2 === 0 ? part : html("span", { class: "whole" }, part)));

/** @param {Problem} problem */
export function problemWords({ file, line, cause }) {
  const place =
    file === "case.toml" ? "" : file && `In ${file}${line > 0 ? `, line ${line}` : ""}: `;
  const sentence = place + inPortalWords(cause);
  // It may start with the name of an input, whose letter case is its own.
  return sentence
    .replace(
      /^(the|this|a|an|there|unknown|not|write|give|time) /,
      (word) => word[0].toUpperCase() + word.slice(1),
    )
    .replace(/([^.?])$/, "$1.");
}
