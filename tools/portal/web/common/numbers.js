// Numbers as people type them.

export const numberPattern = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`;

/**
 * The same decimal, digit for digit, with a point. Throws if it is no number, or could be two.
 * @param {string} typed
 */
export function plainNumber(typed) {
  const text = typed.trim().replace(/[−–]/g, "-");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new Error(
      `“${text}” could be ${text.replace(",", "")} or ${text.replace(",", ".")}. ` +
        "Write the one that you mean.",
    );
  }
  const pointed = text.replace(",", ".");
  if (!new RegExp(`^${numberPattern}$`).test(pointed))
    throw new Error(text === "" ? "Give a number." : `“${text}” is not a number.`);
  return pointed;
}

/**
 * As a case file has it. Throws like `plainNumber`.
 * @param {{ from: string, to: string, unit: string }} typed with no `to` unless it is a range
 */
export function amountText({ from, to, unit }) {
  const ends = [from, ...(to.trim() === "" ? [] : [to])].map(plainNumber);
  if (Number(ends[0]) > Number(ends[1])) throw new Error("Put the lower number first.");
  return `${ends.length > 1 ? `[${ends.join(", ")}]` : ends[0]} ${unit}`.trim();
}
