// The page of one case. A verdict is shown only beside the very values that gave it.

import {
  call,
  changeCase,
  checkCase,
  loadCase,
  loadRun,
  loadVocabulary,
  putFile,
  startRun,
} from "../common/api.js";
import { action, announce, button, guardChanges } from "../common/controls.js";
import { fill, html } from "../common/dom.js";
import { detailsForm } from "./details.js";
import { filesSection } from "./files.js";
import { decisionsView, submitControls } from "./filing.js";
import { caseForm } from "./form.js";
import { caseHeading } from "./heading.js";
import { problemNotice, progressView, resultView } from "./result.js";
import { RunWatch } from "./run_watch.js";
import { textEditor } from "./text_editor.js";

/**
 * @typedef {object} Editor
 * @property {HTMLFieldSetElement} element
 * @property {() => boolean} isChanged
 * @property {() => CaseChange[] | Blob} edits The changes, or the whole new file. It may throw.
 */

/** @type {CaseCheck} */
const unchecked = { is_checked: false, problem: null, defaults: [], quantities: [] };

class CasePage {
  heading = html("div");
  values = html("div", { class: "values" });
  result = html("div", { class: "result" });
  filing = html("div");
  check = unchecked;
  showsText = false;
  isLeaving = false;

  /**
   * @param {Session} session
   * @param {Vocabulary} vocabulary
   * @param {StoredCase} stored
   * @param {RunState} run
   */
  constructor(session, vocabulary, stored, run) {
    this.session = session;
    this.vocabulary = vocabulary;
    this.stored = stored;
    this.run = run;
    this.watch = new RunWatch(
      stored.id,
      (state) => {
        this.run = state;
        this.showResult();
      },
      ({ message }) =>
        fill(
          this.result,
          html("p", { class: "notice error" }, message),
          button("Try again", () => this.watch.follow()),
        ),
    );
    this.editor = textEditor(stored);
    this.details = stored.state === "draft" ? detailsForm(stored, vocabulary) : null;
    this.runButton = button("Get the verdict", () => this.saveAndRun(), "primary");
    this.stopButton = button("Stop, and show what is proved", () =>
      this.watch.follow(call("DELETE", `/api/cases/${stored.id}/run`)),
    );
    this.onwardButton = button("Go on to submit it", () =>
      this.details?.element.scrollIntoView({ block: "center" }),
    );
    this.saveButton = button("Save", async () => {
      await this.save();
      announce("Saved.");
    });
  }

  /** @param {HTMLElement} main */
  async layOut(main) {
    this.values.addEventListener("input", () => this.showResult());
    this.values.addEventListener("change", () => this.showResult());
    guardChanges(
      () => !this.isLeaving && (this.editor.isChanged() || (this.details?.isChanged() ?? false)),
    );
    this.stopButton.hidden = this.onwardButton.hidden = true;
    const { can_edit: canEdit, state } = this.stored;
    const filing =
      state !== "trial" &&
      html(
        "section",
        { class: "card" },
        this.details && [html("h2", {}, "Submit it"), this.details.element],
        this.filing,
      );
    fill(
      main,
      this.heading,
      html(
        "div",
        { class: "columns" },
        this.values,
        html(
          "div",
          { class: "outcome" },
          html("section", { class: "card" }, html("h2", {}, "Verdict"), this.result),
          filing,
        ),
      ),
      canEdit &&
        html(
          "div",
          { class: "row actions" },
          this.runButton,
          this.stopButton,
          this.saveButton,
          this.onwardButton,
        ),
    );
    fill(this.result, "Reading the case.");
    await this.take(this.stored, this.run);
  }

  /**
   * Shows the case as the server now has it.
   * @param {StoredCase} stored
   * @param {RunState} run
   */
  async take(stored, run = { state: "none", revision: stored.revision }) {
    const canLoad = stored.can_edit && stored.tree !== null;
    this.check = canLoad ? await checkCase(stored).catch(() => unchecked) : unchecked;
    this.stored = stored;
    this.showValues();
    await this.watch.follow(run);
  }

  showValues() {
    const { stored, check, vocabulary } = this;
    const tree = this.showsText ? null : stored.tree;
    this.editor = tree ? caseForm({ stored, check, vocabulary }, tree) : textEditor(stored);
    const switchView = async () => {
      await this.save();
      this.showsText = tree !== null;
      this.showValues();
    };
    fill(
      this.heading,
      caseHeading(stored, this.session, {
        save: () => this.save(),
        leave: () => {
          this.isLeaving = true;
          location.assign("/cases");
        },
      }),
    );
    fill(
      this.values,
      html(
        "form",
        { onsubmit: action(() => this.saveAndRun()) },
        this.editor.element,
        html("button", { hidden: true }),
      ),
      html("p", {}, button(tree ? "Show the case file as text" : "Show it as a form", switchView)),
      filesSection(stored, async (change) => {
        await this.save();
        await this.store(change(this.stored));
      }),
    );
  }

  resultContent() {
    const { run, stored } = this;
    const problem = stored.problem ?? this.check.problem;
    if (this.editor.isChanged())
      return [html("p", {}, "You have changed the case. Save it, to get its verdict.")];
    if (run.revision !== stored.revision) {
      return [
        html(
          "p",
          { class: "notice warning" },
          "The case has been changed in another window. Reload this page.",
        ),
      ];
    }
    if (run.result) return resultView(stored, run.result);
    if (run.state !== "none") return progressView(run);
    return [
      problem
        ? problemNotice(problem)
        : html("p", {}, "There is none yet. Check the inputs, and then get the verdict."),
    ];
  }

  showResult() {
    const { run, stored } = this;
    const isChanged = this.editor.isChanged();
    const isGoing = run.state === "waiting" || run.state === "running";
    const hasResult = !isChanged && run.revision === stored.revision && run.result !== undefined;
    fill(this.result, this.resultContent());
    const label = isChanged
      ? "Save and get the verdict"
      : hasResult
        ? "Run again"
        : "Get the verdict";
    if (this.runButton.textContent !== label) fill(this.runButton, label);
    this.runButton.hidden = isGoing && !isChanged;
    this.stopButton.hidden = !isGoing;
    const hasVerdict = hasResult && Boolean(run.result?.standing);
    this.onwardButton.hidden = stored.state !== "draft" || !hasVerdict;
    if (stored.state === "draft") {
      fill(
        this.filing,
        submitControls(stored, hasVerdict, (examplesAreTrue) => this.submit(examplesAreTrue)),
      );
    } else if (stored.state === "submitted") {
      fill(
        this.filing,
        decisionsView(stored, this.session, (decided) => {
          this.stored = decided;
          this.showResult();
        }),
      );
    }
  }

  /**
   * Takes the case from a change. The form is locked meanwhile, as what was typed would be lost.
   * @param {Promise<StoredCase>} change
   */
  async store(change) {
    const { element } = this.editor;
    element.disabled = true;
    try {
      await this.take(await change);
    } finally {
      element.disabled = false;
    }
  }

  async save() {
    const { editor, stored } = this;
    if (editor.isChanged()) {
      const edits = editor.edits();
      await this.store(
        edits instanceof Blob ? putFile(stored, "case.toml", edits) : changeCase(stored, edits),
      );
    }
    if (this.details?.isChanged()) await this.details.save(stored.id);
  }

  async saveAndRun() {
    await this.save();
    const problem = this.stored.problem ?? this.check.problem;
    if (problem === null) await this.watch.follow(startRun(this.stored));
    const wrongValue = this.values.querySelector(".notice.error");
    (wrongValue ?? this.result).scrollIntoView({ block: wrongValue ? "center" : "nearest" });
  }

  /** @param {boolean} examplesAreTrue */
  async submit(examplesAreTrue) {
    const { id, revision } = this.stored;
    await this.details?.save(id);
    await call("POST", `/api/cases/${id}/submit`, { revision, examples_are_true: examplesAreTrue });
    location.reload();
  }
}

/** @param {PageContext} context */
export async function show({ main, session, id }) {
  const [vocabulary, stored, run] = await Promise.all([
    loadVocabulary(),
    loadCase(id),
    loadRun(id),
  ]);
  await new CasePage(session, vocabulary, stored, run).layOut(main);
}
