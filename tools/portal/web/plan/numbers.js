// Reads the numbers that a user types, and words them. What could mean two things is refused.

import { plainNumber } from "../common/numbers.js";
import { rounded } from "./geometry.js";

/** @type {(metres: number) => string} */
export const inMetres = (metres) => `${rounded(metres)} m`;

/** @type {(size: { w: number, h: number }) => string} */
export const sizeInWords = ({ w, h }) => `${Number(w.toFixed(2))} × ${Number(h.toFixed(2))} m`;

/** @type {(count: number) => string} */
export const peopleInWords = (count) => (count === 1 ? "1 person" : `${count} people`);

/**
 * Takes a decimal point or comma, and m, cm or mm.
 * @param {string} text
 * @param {[least: number, most: number]} span in metres
 */
export function typedLength(text, [least, most]) {
  const parts = /^(-?(?:\d+(?:[.,]\d*)?|[.,]\d+))\s*(m|cm|mm|)$/.exec(text.trim());
  if (parts === null) throw new Error("Type a length in metres, such as 7.5.");
  const [, number, unit] = parts;
  if ((unit === "cm" || unit === "mm") && /^-?[1-9]\d*\.\d{3}$/.test(number))
    throw new Error(
      `${number} ${unit} may mean ${number.replace(".", "")} ${unit}. Type it in metres.`,
    );
  const metres = rounded(Number(plainNumber(number)) / ({ cm: 100, mm: 1000 }[unit] ?? 1));
  if (metres < least || metres > most)
    throw new Error(`This must be from ${least} m to ${most} m, and ${inMetres(metres)} is not.`);
  return metres;
}

/**
 * @param {string} text
 * @param {[least: number, most: number]} span
 */
export function typedCount(text, [least, most]) {
  const count = Number(text);
  if (!/^\s*\d+\s*$/.test(text) || count < least || count > most)
    throw new Error(`Type a whole number from ${least} to ${most}, with no point or comma.`);
  return count;
}
