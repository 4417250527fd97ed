// The picture of one floor: its drawing, the grid, its spaces, and what a gesture is making.

import { fill, svg } from "../common/dom.js";
import { roomsWithNoWayOut } from "./findings.js";
import { boundsOf, centreOf, distance } from "./geometry.js";
import { handlesOf } from "./hits.js";
import { inMetres, sizeInWords } from "./numbers.js";
import { classes, doorShape, label, line, placedDoorShape, roomShape } from "./shapes.js";
import { arrivalsOn, guideFor, isStairs, rectOf, roomsOn } from "./spaces.js";
import { stairsAt } from "./stairs.js";
import { View } from "./view.js";

/** @type {(view: View) => SVGElement} */
function grid(view) {
  const step = view.zoom >= 8 ? 1 : view.roundLength(12);
  const { x, y, w, h } = view.inSight;
  /** @type {(from: number, length: number, every: number) => number[]} */
  const marks = (from, length, every) =>
    Array.from(
      { length: length / every + 1 },
      (_, index) => ((Math.ceil(from / every) + index) * every - from) * view.zoom,
    );
  const lines = (/** @type {number} */ every) =>
    svg("path", {
      d: [
        ...marks(x, w, every).map((at) => `M${at} 0v${h * view.zoom}`),
        ...marks(y, h, every).map((at) => `M0 ${at}h${w * view.zoom}`),
      ].join(""),
    });
  return svg("g", { class: "grid" }, lines(step), lines(5 * step));
}

/** @type {(view: View) => SVGElement} */
function scaleBar(view) {
  const metres = view.roundLength(60);
  const y = view.size.h - 14;
  return svg(
    "g",
    { class: "scale-bar" },
    svg("path", { d: `M14 ${y - 6}v6h${metres * view.zoom}v-6` }),
    label({ x: 14 + (metres * view.zoom) / 2, y: y - 10 }, inMetres(metres), "name"),
  );
}

export class Sheet {
  /**
   * @param {import("./editor.js").Editor} editor
   * @param {import("./drawings.js").Drawings} drawings
   */
  constructor(editor, drawings) {
    this.editor = editor;
    this.drawings = drawings;
    this.image = svg("image", { preserveAspectRatio: "none" });
    this.inMetres = svg("g", { class: "in-metres" }, this.image);
    this.shapes = svg("g");
    this.element = svg(
      "svg",
      { tabindex: 0, role: "application", "aria-label": "The floor plan" },
      this.inMetres,
      this.shapes,
    );
    this.view = new View(this.element);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** Brings this floor's drawing and the whole building into sight. */
  fit() {
    const { plan, floor, needsScale } = this.editor;
    const drawing = this.drawings.of(floor);
    const rooms = needsScale ? [] : plan.rooms.map(rectOf);
    const bounds = boundsOf(drawing === null ? rooms : [drawing.rect, ...rooms]);
    this.view.fit(bounds ?? { x: 0, y: 0, w: 40, h: 24 }, drawing === null ? 50 : 12);
    this.draw();
  }

  draw() {
    const { editor, view } = this;
    const plan = editor.sketch.plan ?? editor.plan;
    const floor = plan.floors[editor.plan.floors.indexOf(editor.floor)];
    const drawing = this.drawings.of(floor);
    const { x, y } = view.pixelOf({ x: 0, y: 0 });
    this.inMetres.setAttribute("transform", `translate(${x} ${y}) scale(${view.zoom})`);
    const { w = 0, h = 0, ...corner } = drawing?.rect ?? {};
    const traits = { ...corner, width: w, height: h, ...(drawing && { href: drawing.address }) };
    for (const [name, value] of Object.entries(traits)) {
      if (this.image.getAttribute(name) !== String(value))
        this.image.setAttribute(name, String(value));
    }
    this.element.dataset.tool = editor.tool;
    const isBare = editor.needsScale && drawing !== null;
    fill(
      this.shapes,
      drawing === null && grid(view),
      !isBare && this.spaces(plan, floor),
      this.sketched(),
      !isBare && scaleBar(view),
    );
  }

  /** @type {(plan: Plan, floor: Floor) => (SVGElement | null)[]} */
  spaces(plan, floor) {
    const { editor, view } = this;
    const guide = editor.showsGuide && guideFor(plan, floor);
    const own = roomsOn(plan, floor);
    const stairs = own.filter(isStairs);
    for (const arrival of arrivalsOn(plan, floor))
      if (!stairsAt(stairs, rectOf(arrival))) stairs.push(arrival);
    const trapped = new Set(roomsWithNoWayOut(plan));
    const hasExit = trapped.size < plan.rooms.length;
    const chosen = (/** @type {PlanItem} */ { id }) => (id === editor.selectedId ? "selected" : "");
    const selected = [...own, ...arrivalsOn(plan, floor)].find(chosen);
    const hasHandles = selected && editor.canEdit && editor.tool === "select";
    return [
      ...(guide ? roomsOn(plan, guide) : []).map((room) =>
        svg("rect", { class: "guide", ...view.frameOf(rectOf(room)) }),
      ),
      ...[...own.filter((room) => !isStairs(room)), ...stairs].map((room) =>
        roomShape(view, plan, floor, room, classes(hasExit && trapped.has(room) && "trapped")),
      ),
      selected ? svg("rect", { class: "outline", ...view.frameOf(rectOf(selected)) }) : null,
      ...plan.doors.map((door) => placedDoorShape(view, plan, floor, door, chosen(door))),
      ...(hasHandles ? handlesOf(selected) : []).map(({ spot }) => {
        const { x, y } = view.pixelOf(spot);
        return svg("rect", { class: "handle", x: x - 4, y: y - 4, width: 8, height: 8 });
      }),
    ];
  }

  sketched() {
    const { editor, view } = this;
    const { rect, line: ends, door } = editor.sketch;
    const above = rect && view.pixelOf({ x: centreOf(rect).x, y: rect.y - 14 / view.zoom });
    return svg(
      "g",
      { class: "sketch" },
      rect && above && [svg("rect", view.frameOf(rect)), label(above, sizeInWords(rect), "size")],
      ends && [
        line(view, ends[0], ends[1], "measure"),
        ...ends
          .map((end) => view.pixelOf(end))
          .map(({ x, y }) => svg("circle", { cx: x, cy: y, r: 4 })),
      ],
      ends &&
        !editor.needsScale &&
        label(
          view.pixelOf({ ...ends[1], y: ends[1].y - 16 / view.zoom }),
          `${distance(...ends).toFixed(2)} m`,
          "size",
        ),
      door && doorShape(view, door, editor.newDoorWidth, ""),
    );
  }
}
