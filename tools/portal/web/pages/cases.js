// A user's own cases, and the ways to start one.

import { call, checkSize, putFile } from "../common/api.js";
import {
  action,
  choice,
  field,
  filePicker,
  offsetInAddress,
  pager,
  table,
} from "../common/controls.js";
import { fill, html, pageTitle } from "../common/dom.js";
import { dayOf, decisionWords, standingSummary, titleOf, typeWords } from "../common/words.js";

/** @type {[string, string][]} */
const starts = [
  ["plan", "Fire in a building: draw its floor plan"],
  ["building-fire", "Fire in a building: type in its evacuation time"],
  ["tank-explosion", "Explosion of a tank's vapour"],
  ["site", "Industrial site with several accidents"],
  ["launch", "Rocket launch"],
  ["formulas", "Formulas of my own"],
];

/** The template has all of these, and a building must not get one that it lacks. */
const fireSystems = [
  ["detection_reliability", "fire detectors"],
  ["warning_reliability", "an alarm"],
  ["smoke_control_reliability", "smoke control"],
  ["sprinkler_reliability", "sprinklers"],
];

/** @param {File[]} files */
async function uploadCase(files) {
  const cases = files.filter((file) => files.length === 1 || /\.toml$/i.test(file.name));
  if (cases.length !== 1 || !/\.(toml|txt)$/i.test(cases[0].name)) {
    throw new Error(
      "Choose one case file, whose name ends in .toml, together with any tables, " +
        "maps and drawings that it names. Unpack a zip archive first.",
    );
  }
  files.forEach(checkSize);
  /** @type {StoredCase} */
  let stored = await call("POST", "/api/cases/upload", cases[0]);
  for (const file of files.filter((other) => other !== cases[0])) {
    stored = await putFile(stored, file.name, file).catch(async (error) => {
      await call("DELETE", `/api/cases/${stored.id}`);
      throw new Error(`${file.name}: ${error.message}`);
    });
  }
  location.assign(`/cases/${stored.id}`);
}

function newCaseCard() {
  const title = html("input", { required: true, maxlength: 200, size: 30 });
  const start = choice(starts, "plan");
  const systems = fireSystems.map(([input, words]) => ({
    input,
    words,
    box: html("input", { type: "checkbox" }),
  }));
  const protection = html(
    "p",
    { class: "boxes" },
    "The building has:",
    systems.map(({ words, box }) => html("label", {}, box, ` ${words}`)),
  );
  const isBuilding = () => ["plan", "building-fire"].includes(start.value);
  start.addEventListener("change", () => (protection.hidden = !isBuilding()));
  const create = async () => {
    const isDrawn = start.value === "plan";
    const lacking = systems.filter(({ box }) => isBuilding() && !box.checked);
    const { id } = await call("POST", "/api/cases", {
      title: title.value,
      template: isDrawn ? "building-fire" : start.value,
      changes: lacking.map(({ input }) => ({ path: ["inputs", input], toml: "0" })),
    });
    location.assign(`/cases/${id}${isDrawn ? "/plan" : ""}`);
  };
  return html(
    "section",
    { class: "card" },
    html("h2", {}, "Start a case"),
    html(
      "form",
      { onsubmit: action(create) },
      html(
        "div",
        { class: "row" },
        field("Name of the building or site", title),
        field("What is the risk?", start),
      ),
      protection,
      html("div", {}, html("button", { class: "primary" }, "Start")),
    ),
    html(
      "p",
      { class: "row" },
      filePicker("Upload a case file", { multiple: true }, uploadCase),
      html("small", {}, "If you have one. Choose the tables and maps that it names along with it."),
    ),
  );
}

/** @param {ListedCase} listed */
function stateWords({ state, decision }) {
  if (state === "submitted") return `submitted, ${decisionWords[decision]}`;
  return state === "trial" ? "trial copy" : "draft";
}

/** @param {PageContext} context */
export async function show({ main, session }) {
  /** @type {{ total: number, cases: ListedCase[] }} */
  const { total, cases } = await call("GET", `/api/cases?offset=${offsetInAddress()}`);
  const isOwner = session.roles.includes("owner");
  fill(
    main,
    pageTitle(isOwner ? "My cases" : "My trial copies"),
    isOwner && newCaseCard(),
    total === 0 &&
      html(
        "p",
        { class: "faint" },
        isOwner
          ? "You have no cases yet. No one else sees a case until you submit it."
          : "You have none. On a submitted case, “Try my own ranges” makes one.",
      ),
    total > 0 &&
      table(
        ["Case", "Type", "Verdict", "State", "Changed"],
        cases.map((listed) => [
          html("a", { href: `/cases/${listed.id}` }, titleOf(listed)),
          typeWords(listed.type),
          listed.standing
            ? standingSummary(listed.standing, listed.examples, listed.state === "draft")
            : "none yet",
          stateWords(listed),
          dayOf(listed.changed),
        ]),
      ),
    pager(total),
  );
}
