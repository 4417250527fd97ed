// The choice of how the case finds the time until smoke blocks the way out.

import { inputOf, quoted } from "../common/case_tree.js";
import { html } from "../common/dom.js";
import { amountText } from "../common/numbers.js";
import { choiceField, textField, tickField } from "./fields.js";
import { usesOneRoom } from "./findings.js";
import { typedCount } from "./numbers.js";

/** Enough to show that 0.997 of the people get out. */
const usualFires = 1000;

/**
 * A time or a range of them, as a case file has it.
 * @param {string} text
 */
function typedTime(text) {
  const parts =
    /^([\d.,]+)(?:\s*(?:to|-|–)\s*([\d.,]+))?\s*(min|s)$/.exec(text.trim()) ??
    /^\[([\d.]+), +([\d.]+)\] *(min|s)$/.exec(text.trim());
  if (parts === null)
    throw new Error("Type a time with its unit, such as 7 min, or a range, such as 6 to 9 min.");
  const time = amountText({ from: parts[1], to: parts[2] ?? "", unit: parts[3] });
  return { time, timeToml: quoted(time) };
}

/** @type {(editor: import("./editor.js").Editor) => import("../common/dom.js").Child[]} */
export function smokePanel(editor) {
  const { source, time, fires } = editor.plan.smoke;
  const set = (/** @type {Partial<SmokeChoice>} */ choice) =>
    editor.change(({ smoke }) => Object.assign(smoke, choice));
  const isExample =
    editor.stored.examples.includes("blocking_time") &&
    inputOf(editor.stored, "blocking_time")?.text === time;
  const byTypes =
    fires === 0
      ? "The room that fills first sets the time for the whole building. That is cautious, " +
        "and few buildings comply by it."
      : "Each room burns as its type does, and the smoke spreads a door at a time.";
  return [
    html("h2", {}, "Smoke"),
    source === "simulator"
      ? html("p", {}, "A fire simulator’s output gives the time. Room types are not used.")
      : choiceField(
          "The time until it blocks the way out",
          [
            ["given", "I give the time"],
            ["types", "Work it out from the room types"],
          ],
          source,
          (value) => set({ source: value === "types" ? "types" : "given" }),
          source === "types" && !usesOneRoom(editor.plan, editor.stored) ? byTypes : undefined,
        ),
    source === "given" &&
      textField("Blocking time", time, (text) => set(typedTime(text)), {
        hint: isExample
          ? "This is an invented example. Give your own, or use the room types."
          : "It holds for every room. Room types are not used.",
      }),
    tickField("Count who gets out of many simulated fires", fires !== 0, (isChecked) =>
      set({ fires: isChecked ? usualFires : 0 }),
    ),
    fires !== 0 &&
      textField(
        "Number of fires",
        Number.isNaN(fires) ? "" : String(fires),
        (text) => set({ fires: typedCount(text, [2, 1000000]) }),
        { hint: "More fires give a narrower estimate, and take longer.", inputmode: "numeric" },
      ),
  ];
}
