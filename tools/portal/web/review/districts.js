import { loadVocabulary } from "../common/api.js";
import { table } from "../common/controls.js";
import { fill, html } from "../common/dom.js";
import { badge, counted, titleOf, typeWords, verdicts } from "../common/words.js";
import { latestAnswerOf, noneFound, showReview } from "./filters.js";

/**
 * @param {District} district
 * @param {string} type
 */
function rowOf(district, type) {
  const { name, highest, qualified } = district;
  const query = new URLSearchParams({ district: name, ...(type && { type }) });
  return [
    html("a", { href: `/review?${query}` }, name || "none given"),
    html(
      "div",
      { class: "standing" },
      badge(district),
      qualified > 0 &&
        html(
          "small",
          { class: "caution" },
          `${counted(qualified, "case")} with conditions or warnings on “complies”`,
        ),
    ),
    ...verdicts.map((verdict) => district.verdicts[verdict]),
    html("a", { href: `/cases/${highest.id}` }, titleOf(highest)),
    [
      html("span", { class: "whole" }, highest.standing.range),
      html("br"),
      html("small", {}, highest.standing.measure),
    ],
  ];
}

/** @param {PageContext} context */
export async function show({ main }) {
  const content = html("div");
  const ask = latestAnswerOf("districts");
  const refresh = async () => {
    /** @type {{ districts: District[] }} */
    const { districts } = await ask();
    const type = new URLSearchParams(location.search).get("type") ?? "";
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
                "worst case. Only submitted cases count",
              type && html("b", {}, `, and only those of the type “${typeWords(type)}”`),
              ".",
            ),
            table(
              headers,
              districts.map((district) => rowOf(district, type)),
            ),
          ],
    );
  };
  await showReview({
    main,
    content,
    refresh,
    vocabulary: await loadVocabulary(),
    isByTypeAlone: true,
  });
}
