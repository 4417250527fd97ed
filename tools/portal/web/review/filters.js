// What the three views of the submitted cases share. The filters are kept in the address.

import { call } from "../common/api.js";
import { announceError, choice, field } from "../common/controls.js";
import { fill, html, pageTitle } from "../common/dom.js";
import { decisionWords, modelWords, verdicts } from "../common/words.js";

const views = [
  ["/review", "Ranked"],
  ["/review/districts", "By district"],
  ["/review/map", "Map"],
];

/**
 * The present filters, and these, as a query.
 * @param {Record<string, string>} more
 */
function filtersWith(more = {}) {
  const query = new URLSearchParams(location.search);
  query.delete("offset");
  for (const [name, value] of Object.entries(more)) query.set(name, value);
  return `?${query}`;
}

/**
 * Makes a function that asks the server. Only the answer to its latest call ever comes.
 * @param {string} route
 * @returns {(more?: Record<string, string>) => Promise<any>}
 */
export function latestAnswerOf(route) {
  let latest = 0;
  return async (more) => {
    const question = ++latest;
    const answer = await call("GET", `/api/review/${route}${filtersWith(more)}`);
    return question === latest ? answer : new Promise(() => {});
  };
}

/**
 * @param {object} view
 * @param {HTMLElement} view.main
 * @param {HTMLElement} view.content
 * @param {() => Promise<void>} view.refresh fills it, at first and after each change of a filter
 * @param {Vocabulary} view.vocabulary
 * @param {boolean} [view.isByTypeAlone]
 */
export async function showReview({ main, content, refresh, vocabulary, isByTypeAlone }) {
  const query = new URLSearchParams(location.search);
  const every = "\n"; // no district has this name, though one may have none
  const apply = () => {
    const chosen = [...form.querySelectorAll("input, select")]
      .map((box) => /** @type {HTMLInputElement} */ (box))
      .filter(({ name, value }) => value !== (name === "words" ? "" : every));
    history.replaceState(
      null,
      "",
      `?${new URLSearchParams(chosen.map((box) => [box.name, box.value]))}`,
    );
    showTabs();
    refresh().catch(announceError);
  };
  /** @type {(name: string, options: (string | [string, string])[]) => HTMLElement} */
  const filter = (name, options) =>
    choice([[every, "all"], ...options], query.get(name) ?? every, { name, onchange: apply });
  const tabs = html("nav", { class: "tabs" });
  const showTabs = () =>
    fill(
      tabs,
      views.map(([path, label]) =>
        html(
          "a",
          { href: path + filtersWith(), "aria-current": path === location.pathname && "page" },
          label,
        ),
      ),
    );
  const form = html(
    "div",
    { class: "row", role: "search" },
    field(
      "Search",
      html("input", {
        type: "search",
        name: "words",
        oninput: apply,
        value: query.get("words"),
        placeholder: "name, owner or address",
      }),
    ),
    field("Type", filter("type", [...vocabulary.building_types, ...Object.entries(modelWords)])),
    field("Verdict", filter("verdict", verdicts)),
    field("District", filter("district", [...vocabulary.districts, ["", "none given"]])),
    field("Decision", filter("decision", Object.entries(decisionWords))),
  );
  for (const box of form.querySelectorAll("input, select:not([name=type])"))
    box.parentElement?.toggleAttribute("hidden", isByTypeAlone === true);
  showTabs();
  fill(main, pageTitle("Submitted cases"), tabs, form, content);
  await refresh();
}

/** What to say in place of an empty list. */
export const noneFound = () =>
  html(
    "p",
    { class: "faint" },
    filtersWith() === "?" ? "No case has been submitted yet." : "No case matches these filters.",
  );
