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
