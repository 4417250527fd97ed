// Reads the values of a case file, and writes single values as TOML.

/** @type {(table: CaseNode | null | undefined, name: string) => CaseNode | undefined} */
export const find = (table, name) => table?.items?.find((item) => item.name === name);

/**
 * The tables of `[[name]]`; none if it is absent.
 * @type {(tree: CaseNode | null, name: string) => CaseNode[]}
 */
export function tablesOf(tree, name) {
  const node = find(tree, name);
  return node?.kind === "table" ? [node] : (node?.items ?? []);
}

/** @type {(stored: StoredCase, name: string) => CaseNode | undefined} */
export const inputOf = ({ tree }, name) => find(find(tree, "inputs"), name);

/** @type {(text: string) => string} */
export const quoted = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");
