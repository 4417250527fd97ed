// What is being edited, with its history, and what the user has chosen.

import { announce } from "../common/controls.js";
import { closeExitsAt } from "./door_edits.js";
import { findingsOf } from "./findings.js";
import { doorInWords, floorOfEnd, groundOf, rectOf, shownOn, withId } from "./spaces.js";
import { renewLandings } from "./stairs.js";
import { planTables } from "./write_plan.js";

const mostUndoSteps = 200;

/** @type {(plan: Plan) => string} */
const stateOf = (plan) => JSON.stringify([planTables(plan), plan.smoke, plan.droppedInputs]);

/** @type {(before: Plan, plan: Plan) => Room[]} */
function reshapedRooms(before, plan) {
  const shapeOf = (/** @type {Room} */ room) => JSON.stringify([rectOf(room), room.runs]);
  const old = new Map(before.rooms.map((room) => [room.id, shapeOf(room)]));
  return plan.rooms.filter((room) => old.get(room.id) !== shapeOf(room));
}

export class Editor {
  /**
   * @param {StoredCase} stored
   * @param {Vocabulary} vocabulary
   * @param {Plan} plan
   */
  constructor(stored, vocabulary, plan) {
    this.stored = stored;
    this.vocabulary = vocabulary;
    this.canEdit = stored.can_edit;
    /** Never changed in place: each edit makes a new one. */
    this.plan = plan;
    this.savedPlan = plan;
    /** @type {{ plan: Plan, floorId: number }[]} */
    this.past = [];
    /** @type {{ plan: Plan, floorId: number }[]} */
    this.future = [];
    this.floorId = groundOf(plan).id;
    this.selectedId = 0;
    /** @type {Tool} */
    this.tool = this.canEdit && plan.rooms.length === 0 ? "room" : "select";
    /** @type {Sketch} */
    this.sketch = {};
    this.newDoorWidth = 0.8;
    /** @type {number | null} in metres; null to suit the floor */
    this.chosenStep = null;
    this.showsGuide = true;
    /** @type {Finding | null} what the program said of the saved plan */
    this.refusal = null;
    this.onChange = () => {};
  }

  get floor() {
    return this.plan.floors.find(({ id }) => id === this.floorId) ?? groundOf(this.plan);
  }

  get room() {
    return this.plan.rooms.find(({ id }) => id === this.selectedId);
  }

  get door() {
    return this.plan.doors.find(({ id }) => id === this.selectedId);
  }

  get step() {
    return this.chosenStep ?? (this.floor.drawing === null ? 0.5 : 0.1);
  }

  /** Nothing may be traced then, since every size would be wrong. */
  get needsScale() {
    return this.floor.drawing !== null && this.floor.drawingWidth === null;
  }

  get findings() {
    return [...(this.refusal ? [this.refusal] : []), ...findingsOf(this.plan, this.stored)];
  }

  get hasChanges() {
    return this.plan !== this.savedPlan && stateOf(this.plan) !== stateOf(this.savedPlan);
  }

  /**
   * Changes what is chosen, and not the plan.
   * @param {Partial<Editor>} [choices]
   */
  choose(choices = {}) {
    Object.assign(this, { sketch: {} }, choices);
    this.floorId = this.floor.id;
    const needsDrawing = this.tool === "scale" || this.tool === "align";
    if (this.canEdit && this.needsScale && this.tool !== "select") this.tool = "scale";
    else if (needsDrawing && this.floor.drawing === null) this.tool = "room";
    this.onChange();
  }

  /**
   * Selects a floor, room or door, and goes to a floor that shows it.
   * @param {number} id
   */
  reveal(id) {
    this.selectedId = id;
    const { room, door, plan } = this;
    if (door !== undefined) this.floorId = floorOfEnd(plan, door.from).id;
    else if (room === undefined) this.floorId = id;
    else if (!shownOn(plan, this.floor).includes(room)) this.floorId = room.floor.id;
    this.choose();
  }

  /**
   * The plan as an edit would leave it.
   * @param {(plan: Plan, floor: Floor) => unknown} edit
   */
  edited(edit) {
    /** @type {Plan} */
    const plan = structuredClone(this.plan);
    edit(plan, withId(plan.floors, this.floor.id));
    return plan;
  }

  /**
   * Makes an edit as one step to undo. If it throws, nothing is changed.
   * @param {(plan: Plan, floor: Floor) => unknown} edit
   */
  change(edit) {
    const { floorId } = this;
    const plan = this.edited(edit);
    renewLandings(this.plan, plan);
    const reshaped = reshapedRooms(this.plan, plan);
    if (reshaped.length > 0 || JSON.stringify(plan.floors) !== JSON.stringify(this.plan.floors))
      plan.isLayoutMadeUp = false;
    const [closed] = reshaped.flatMap((room) => closeExitsAt(plan, room));
    announce(closed && `An exit no longer leads outside. It is now the ${doorInWords(closed)}.`);
    if (stateOf(plan) !== stateOf(this.plan)) {
      this.past = [...this.past.slice(1 - mostUndoSteps), { plan: this.plan, floorId }];
      Object.assign(this, { plan, future: [], refusal: null });
    }
    this.choose();
  }

  /** @type {(id: number, edit: (room: Room, plan: Plan) => unknown) => void} */
  changeRoom(id, edit) {
    this.change((plan) => edit(withId(plan.rooms, id), plan));
  }

  /** @type {(id: number, edit: (door: Door, plan: Plan) => unknown) => void} */
  changeDoor(id, edit) {
    this.change((plan) => edit(withId(plan.doors, id), plan));
  }

  /** @param {"past" | "future"} way */
  travel(way) {
    const step = this[way].pop();
    if (step === undefined) return;
    this[way === "past" ? "future" : "past"].push({ plan: this.plan, floorId: step.floorId });
    this.choose({ ...step, refusal: null });
  }
}
