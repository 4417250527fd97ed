import { table } from "../common/controls.js";
import { fill, html } from "../common/dom.js";
import { badge, counted, titleOf, verdicts } from "../common/words.js";
import { byMeasure, filtersWith, latestAnswerOf, noneFound, showReview } from "./filters.js";

/** @param {District} district */
function rowOf(district) {
  const { name, worst, with_cautions: doubtful } = district;
  return [
    html("a", { href: `/review${filtersWith({ district: name })}` }, name || "none given"),
    html(
      "div",
      { class: "standing" },
      badge(district),
      doubtful > 0 &&
        html(
          "small",
          { class: "caution" },
          `${counted(doubtful, "case")} not judged by a usual limit`,
        ),
    ),
    ...verdicts.map((verdict) => district.verdicts[verdict]),
    html("a", { href: `/cases/${worst.id}` }, titleOf(worst)),
    html("span", { class: "whole" }, worst.standing.range),
  ];
}

/** @param {PageContext} context */
export async function show({ main }) {
  const content = html("div");
  const ask = latestAnswerOf("districts");
  await showReview(main, content, async () => {
    /** @type {{ districts: District[] }} */
    const { districts } = await ask();
    const headers = ["District", "Worst verdict", ...verdicts, "Highest case", "Its bounds"];
    fill(
      content,
      districts.length === 0
        ? noneFound()
        : [
            html(
              "p",
              {},
              "A limit protects each person, so a district is ranked and judged by its " +
                "worst case. Only the submitted cases that match the filters count.",
            ),
            ...byMeasure(districts, ({ worst }) => worst.standing.measure).flatMap(
              ({ measure, items }) => [html("h2", {}, measure), table(headers, items.map(rowOf))],
            ),
          ],
    );
  });
}
