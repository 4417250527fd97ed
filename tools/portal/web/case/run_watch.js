// Keeps asking for the state of a case's run, while that goes on.

import { loadRun } from "../common/api.js";

export class RunWatch {
  /** Of the questions asked, so that a late answer is dropped. */
  latest = 0;

  /**
   * @param {number} id of the case
   * @param {(run: RunState) => void} onState
   * @param {(error: Error) => void} onLoss if a later question has no answer
   */
  constructor(id, onState, onLoss) {
    this.id = id;
    this.onState = onState;
    this.onLoss = onLoss;
  }

  /**
   * @param {RunState | Promise<RunState>} answer
   * @param {number} pause in ms, before the next question
   */
  async follow(answer = loadRun(this.id), pause = 100) {
    const question = ++this.latest;
    const run = await answer;
    if (question !== this.latest) return;
    this.onState(run);
    if (run.state === "none" || run.state === "done") return;
    setTimeout(() => {
      if (question === this.latest)
        this.follow(loadRun(this.id), Math.min(2 * pause, 800)).catch(this.onLoss);
    }, pause);
  }
}
