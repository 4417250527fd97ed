// Stores the plan in its case, and sends the case to be judged.

import { changeCase, checkCase, loadCase, Refusal, startRun } from "../common/api.js";
import { tablesOf } from "../common/case_tree.js";
import { announce } from "../common/controls.js";
import { html } from "../common/dom.js";
import { problemWords } from "../common/words.js";
import { ask } from "./dialog.js";
import { checkTyped } from "./fields.js";
import { findingsOf } from "./findings.js";
import { peopleInWords } from "./numbers.js";
import { readSmoke } from "./read_plan.js";
import { peopleIn } from "./spaces.js";
import { changesFor, replacedInputs, storedTables } from "./write_plan.js";

/** @typedef {import("./editor.js").Editor} Editor */

/**
 * Makes a change to the stored case. If the case was changed elsewhere, the change is made to the
 * newer one, but another plan is replaced only if the user says so.
 * @type {(editor: Editor, change: (stored: StoredCase) => Promise<StoredCase>) => Promise<void>}
 */
export async function store(editor, change) {
  try {
    editor.stored = await change(editor.stored);
    return;
  } catch (error) {
    if (!(error instanceof Refusal) || error.status !== 409) throw error;
  }
  const fresh = await loadCase(editor.stored.id);
  if (!fresh.can_edit) {
    throw new Error(
      "This case has been submitted, so it takes no changes. Your drawing is still " +
        "on this page, but is not saved.",
    );
  }
  const [theirs, ours] = [fresh, editor.stored].map((stored) => [
    storedTables(stored.tree),
    readSmoke(stored),
  ]);
  const mayReplace =
    JSON.stringify(theirs) === JSON.stringify(ours) ||
    (await ask(
      "The plan was changed elsewhere",
      ["Another plan or blocking time has been saved since you opened this page."],
      { yes: "Keep mine in its place" },
    ));
  if (!mayReplace) throw new Error("Nothing was saved. Your drawing is still on this page.");
  editor.stored = await change(fresh);
}

/**
 * The room or door at a line of the saved file.
 * @type {(stored: StoredCase, plan: Plan, line: number) => PlanItem | undefined}
 */
function itemAtLine({ tree }, plan, line) {
  return /** @type {const} */ (["floors", "rooms", "doors"]).flatMap((name) =>
    tablesOf(tree, name).flatMap((table, index) =>
      [table, ...(table.items ?? [])].some((node) => node.line === line) ? [plan[name][index]] : [],
    ),
  )[0];
}

/** @type {(editor: Editor) => Promise<string>} what to tell the user */
async function storePlan(editor) {
  checkTyped();
  const { plan } = editor;
  /** @type {string[]} */
  let replaced = [];
  await store(editor, (stored) => {
    replaced = replacedInputs(plan, stored);
    return changeCase(stored, changesFor(plan, stored, readSmoke(stored)));
  });
  editor.choose({ savedPlan: plan });
  if (replaced.length === 0) return "Saved.";
  return (
    `Saved. The plan, with its ${peopleInWords(peopleIn(plan.rooms))}, takes the place of ` +
    `these inputs, which were taken out of the case: ${replaced.join(", ").replaceAll("_", " ")}.`
  );
}

/** @type {(editor: Editor) => Promise<Finding | null>} why the program cannot judge the case */
async function checkSaved(editor) {
  const { stored, savedPlan } = editor;
  const { problem } = await checkCase(stored);
  /** @type {Finding | null} */
  const refusal = problem && {
    weight: "fault",
    text: `The case cannot be run yet. ${problemWords(problem)}`,
    about: itemAtLine(stored, savedPlan, problem.line)?.id,
  };
  if (editor.plan === savedPlan) editor.choose({ refusal });
  return refusal;
}

/** @type {(editor: Editor) => Promise<void>} */
export async function save(editor) {
  announce(await storePlan(editor));
  const findings = findingsOf(editor.plan, editor.stored);
  // The check is only advice, and the next save must not wait for it.
  if (findings.every(({ weight }) => weight !== "fault")) checkSaved(editor).catch(() => {});
}

/** @type {(editor: Editor) => Promise<void>} */
export async function saveAndJudge(editor) {
  const saved = await storePlan(editor);
  const findings = findingsOf(editor.plan, editor.stored);
  const listed = (/** @type {Finding[]} */ some) =>
    html(
      "ul",
      {},
      some.slice(0, 8).map(({ text }) => html("li", {}, text)),
      some.length > 8 && html("li", {}, `And ${some.length - 8} more.`),
    );
  const own = findings.filter(({ weight }) => weight === "fault");
  const refusal = own.length === 0 && (await checkSaved(editor));
  const faults = refusal ? [refusal] : own;
  const no = "Back to the plan";
  if (faults.length > 0) {
    await ask("There is no verdict yet", [saved, "First mend this:", listed(faults)], { no });
    return;
  }
  const isWanted =
    findings.length === 0
      ? saved === "Saved." ||
        (await ask("The plan is saved", [saved], { yes: "Get the verdict", no }))
      : await ask(
          "Is the plan right?",
          [saved, "The verdict takes the plan as it is. Please check:", listed(findings)],
          { yes: "Get the verdict", no, isRisky: true },
        );
  if (!isWanted) return;
  await startRun(editor.stored);
  location.assign(`/cases/${editor.stored.id}`);
}
