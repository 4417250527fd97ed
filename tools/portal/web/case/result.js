// A run's progress, and its result in the library's own words.

import { find } from "../common/case_tree.js";
import { table } from "../common/controls.js";
import { html } from "../common/dom.js";
import {
  badge,
  counted,
  inPortalWords,
  problemWords,
  unbroken,
  verdictClasses,
} from "../common/words.js";
import { inputWords, keyWords } from "./input_words.js";

/** @type {[string, string][]} */
const outputLabels = [
  ["declaration.html", "Declaration"],
  ["note.html", "Calculation note"],
  ["report.html", "Full report"],
  ["explanation.html", "Why, and what would help"],
  ["result.csv", "CSV"],
  ["result.json", "JSON"],
];

/** @type {(text: string) => (string | HTMLElement)[]} */
const prose = (text) => unbroken(inPortalWords(text));

/**
 * @param {Block} block
 * @param {boolean} isInDoubt
 */
function blockElement(block, isInDoubt) {
  if (block.kind === "heading") return html("h3", {}, block.text);
  if (block.kind === "table")
    return table(
      block.headers,
      block.rows.map((row) => row.map(prose)),
    );
  if (block.kind === "list")
    return html(
      "ul",
      {},
      block.items.map((item) => html("li", {}, prose(item))),
    );
  const { verdict, simulated, text } = block;
  if (verdict === undefined) return html("p", {}, prose(text));
  return html(
    "p",
    { class: `verdict ${verdictClasses({ verdict, simulated }, isInDoubt)}` },
    badge({ verdict, simulated }, isInDoubt),
    " ",
    prose(text),
  );
}

/** @param {StoredCase} stored */
export function exampleList({ examples, model, tree }) {
  return html(
    "ul",
    {},
    examples.map((key) => {
      const input = find(tree, "inputs")?.items?.find((node) => node.key === key);
      if (input === undefined) return html("li", {}, keyWords(key));
      return html(
        "li",
        {},
        `${inputWords(model, input.name)?.[0] ?? keyWords(key)}: `,
        html("b", {}, unbroken(input.text ?? input.toml ?? "")),
      );
    }),
  );
}

/** @param {StoredCase} stored */
function exampleNotice(stored) {
  if (stored.examples.length === 0) return null;
  const inputs = counted(stored.examples.length, "input");
  if (stored.state === "draft") {
    return html(
      "p",
      { class: "notice warning" },
      `This result rests on ${inputs} from the template's invented example, marked “example ` +
        "value”. It says nothing of your own case until you have checked each.",
    );
  }
  const summary =
    stored.state === "trial"
      ? `This copy has ${inputs} as in the template's example`
      : `The owner kept ${inputs} as in the template's example, and confirmed each as true`;
  return html(
    "details",
    { class: "notice warning" },
    html("summary", {}, summary),
    exampleList(stored),
  );
}

/**
 * @param {StoredCase} stored
 * @param {RunResult} result
 */
export function resultView(stored, { problem, standing, blocks, outputs }) {
  if (problem) return [problemNotice(problem)];
  const isInDoubt =
    Boolean(standing?.cautions.length) || (stored.state === "draft" && stored.examples.length > 0);
  const elements = blocks.map((block) => blockElement(block, isInDoubt));
  const bounds = blocks.findIndex(({ kind }) => kind === "table") - 1; // with their heading
  const links = html(
    "p",
    { class: "row" },
    outputLabels
      .filter(([name]) => outputs.includes(name))
      .map(([name, label]) =>
        html(
          "a",
          {
            class: "button",
            href: `/cases/${stored.id}/outputs/${name}`,
            target: name.endsWith(".html") && "_blank",
          },
          label,
        ),
      ),
  );
  return [
    ...(standing?.cautions ?? []).map((text) => html("p", { class: "notice warning" }, text)),
    exampleNotice(stored),
    ...elements.slice(0, bounds),
    html("h3", {}, "To print or to file"),
    links,
    ...elements.slice(bounds),
  ];
}

/** @param {Problem} problem */
export function problemNotice(problem) {
  const isInText = problem.file === "case.toml" && problem.line > 0;
  return html(
    "p",
    { class: "notice error" },
    html("b", {}, "There is no verdict. "),
    problemWords(problem),
    isInText && ` (Line ${problem.line} of the case file.)`,
  );
}

/** @param {RunState} run */
export function progressView({ state, ahead = 0, seconds = 0, most_seconds: most, progress }) {
  if (state === "waiting")
    return [
      html("p", {}, ahead > 0 ? `Waiting, behind ${counted(ahead, "other run")}.` : "Starting."),
    ];
  return [
    html("progress", { value: seconds, max: most, "aria-label": "Time used" }),
    html("p", {}, `Running for ${Math.floor(seconds)} s, of at most ${most} s.`),
    html("p", { class: "faint" }, progress || "Reading the case"),
  ];
}
