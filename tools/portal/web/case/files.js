// The files of a case.

import { fileAddress, putFile, removeFile } from "../common/api.js";
import { button, filePicker } from "../common/controls.js";
import { html } from "../common/dom.js";

/** @type {(bytes: number) => string} */
const sizeWords = (bytes) =>
  bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} kB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;

/**
 * @param {StoredCase} stored
 * @param {(change: (saved: StoredCase) => Promise<StoredCase>) => Promise<void>} change
 */
export function filesSection(stored, change) {
  /** @param {File[]} files */
  const add = async (files) => {
    for (const file of files) {
      const name = /\.toml$/i.test(file.name) ? "case.toml" : file.name;
      const isThere = name === "case.toml" || stored.files.some((other) => other.name === name);
      if (!isThere || confirm(`Replace ${name} with the file that you chose?`))
        await change((saved) => putFile(saved, name, file));
    }
  };
  /** @param {string} name */
  const remove = (name) =>
    confirm(`Remove ${name} from the case?`) && change((saved) => removeFile(saved, name));
  return html(
    "section",
    {},
    html("h2", {}, "Files"),
    html(
      "ul",
      { class: "files" },
      html(
        "li",
        {},
        html("a", { href: fileAddress(stored, "case.toml") }, "case.toml"),
        " ",
        html("small", {}, "the case itself, which the command line can run too"),
      ),
      stored.files.map(({ name, bytes }) =>
        html(
          "li",
          {},
          html("a", { href: fileAddress(stored, name) }, name),
          " ",
          html("small", {}, sizeWords(bytes)),
          " ",
          stored.can_edit && button("Remove", () => remove(name)),
        ),
      ),
    ),
    html(
      "p",
      { class: "row" },
      stored.can_edit && filePicker("Add tables or maps", { multiple: true }, add),
      html(
        "a",
        { class: "button", href: `/api/cases/${stored.id}/archive` },
        "Download all as a zip",
      ),
    ),
  );
}
