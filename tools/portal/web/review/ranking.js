import { loadVocabulary } from "../common/api.js";
import { offsetInAddress, pager, table } from "../common/controls.js";
import { fill, html } from "../common/dom.js";
import {
  badge,
  counted,
  dayOf,
  decisionWords,
  standingSummary,
  titleOf,
  typeWords,
  unbroken,
  verdictMeanings,
  verdicts,
} from "../common/words.js";
import { latestAnswerOf, noneFound, showReview } from "./filters.js";

/** @param {Submission} filed */
function rowOf(filed) {
  const [highest, lowest] = filed.possible_ranks;
  return [
    [
      filed.rank,
      highest !== lowest && html("small", { class: "whole" }, ` (${highest} to ${lowest})`),
    ],
    [
      html("a", { href: `/cases/${filed.id}` }, titleOf(filed)),
      html("br"),
      html(
        "small",
        {},
        `${typeWords(filed.type)}, from ${filed.owner} on ${dayOf(filed.submitted)}`,
        filed.origin !== null && [
          "; a copy of ",
          html("a", { href: `/cases/${filed.origin}` }, `case ${filed.origin}`),
        ],
      ),
    ],
    filed.district,
    standingSummary(filed.standing, filed.examples),
    html("span", { class: "whole" }, filed.standing.range),
    unbroken(filed.standing.limit),
    decisionWords[filed.decision],
  ];
}

/** @param {Ranking} ranking */
function rankingView({ total, verdicts: counts, cases }) {
  const tally = verdicts
    .filter((verdict) => counts[verdict] > 0)
    .map((verdict) => `${counts[verdict].toLocaleString("en-GB")} “${verdict}”`);
  return [
    html("p", {}, `${counted(total, "case")}: ${tally.join(", ")}.`),
    ...[...new Set(cases.map((filed) => filed.standing.measure))].flatMap((measure) => [
      html("h2", {}, measure),
      table(
        ["Rank", "Case", "District", "Verdict", "Bounds", "Limit", "Decision"],
        cases.filter((filed) => filed.standing.measure === measure).map(rowOf),
      ),
    ]),
    pager(total),
    html("h2", {}, "How to read this"),
    html(
      "ul",
      {},
      verdicts.map((verdict) =>
        html("li", {}, badge({ verdict }), ` ${verdictMeanings[verdict]}.`),
      ),
    ),
    html(
      "p",
      {},
      "A case with several limits shows its worst verdict. One marked “simulated” " +
        "rests on a simulation, so neither it nor its bounds are proved.",
    ),
    html(
      "p",
      {},
      "Rank 1 has the highest upper bound of all the cases under its heading, " +
        "whatever the filters. Where bounds overlap the true order is not known, and the ranks " +
        "that a case could hold are in brackets.",
    ),
  ];
}

/** @param {PageContext} context */
export async function show({ main }) {
  const content = html("div");
  const ask = latestAnswerOf("cases");
  const refresh = async () => {
    /** @type {Ranking} */
    const ranking = await ask({ offset: String(offsetInAddress()) });
    fill(content, ranking.total === 0 ? noneFound() : rankingView(ranking));
  };
  await showReview({ main, content, refresh, vocabulary: await loadVocabulary() });
}
