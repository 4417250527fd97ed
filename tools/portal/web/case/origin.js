// How a copy stands to the submitted case that it was made from.

import { loadCase, loadRun } from "../common/api.js";
import { find } from "../common/case_tree.js";
import { table } from "../common/controls.js";
import { html } from "../common/dom.js";
import { badge, counted, unbroken } from "../common/words.js";
import { decisionView } from "./filing.js";

const mostShown = 100;

/**
 * Each value, by the keys and names that lead to it.
 * @type {(node: CaseNode, label: string) => [string, string][]}
 */
function valuesOf(node, label) {
  if (node.items === undefined) return [[label, node.text ?? node.toml ?? ""]];
  const seen = new Set();
  return node.items.flatMap((item, i) => {
    const name = node.kind === "list" ? find(item, "name")?.text : item.key;
    const own = name === undefined || seen.has(name) ? i + 1 : name;
    seen.add(own);
    return valuesOf(item, label === "" ? `${own}` : `${label} › ${own}`);
  });
}

/** @type {(old: StoredCase, now: StoredCase) => string[][]} */
function differences(old, now) {
  const [before, after] = [old, now].map(
    ({ tree, files }) =>
      new Map([
        ...(tree ? valuesOf(tree, "") : []),
        ...files.map(
          ({ name, digest }) =>
            /** @type {const} */ ([`file ${name}`, `digest ${digest.slice(0, 12)}`]),
        ),
      ]),
  );
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((label) => before.get(label) !== after.get(label))
    .map((label) => [label, before.get(label) ?? "(none)", after.get(label) ?? "(none)"]);
}

/**
 * @param {StoredCase} stored
 * @param {number} id of its origin
 */
export async function originView(stored, id) {
  const [origin, { result }] = await Promise.all([loadCase(id), loadRun(id)]);
  const changed = differences(origin, stored);
  const standing = result?.standing;
  const isTrial = stored.state === "trial";
  return html(
    "div",
    { class: "notice" },
    html(
      "p",
      {},
      isTrial ? "This is your trial copy of " : "This was copied from ",
      html("a", { href: `/cases/${id}` }, `case ${id}`),
      ". ",
      standing && [
        "That case: ",
        badge(standing, standing.cautions.length > 0),
        ` ${standing.range}. `,
      ],
      isTrial && "Change any range or limit here. No one else sees it.",
    ),
    origin.decisions.slice(0, 1).map((decision) => decisionView(decision, "That case was ")),
    changed.length > 0 &&
      html(
        "details",
        { open: stored.state === "submitted" && changed.length < 10 },
        html("summary", {}, `${counted(changed.length, "difference")} from it`),
        table(
          ["What", "Was", "Is"],
          changed.slice(0, mostShown).map((row) => row.map((text) => unbroken(text))),
        ),
        changed.length > mostShown && `And ${changed.length - mostShown} more.`,
      ),
  );
}
