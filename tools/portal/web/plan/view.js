// Which part of the floor is in sight, and how large.

import { centreOf, clamp } from "./geometry.js";

/** @type {[least: number, most: number]} */
const zooms = [0.02, 2000];

export class View {
  /** @param {SVGSVGElement} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    /** The spot at the sheet's top left corner. */
    this.corner = { x: -2, y: -2 };
    /** Pixels a metre. */
    this.zoom = 20;
  }

  /** In pixels. */
  get size() {
    const { width, height } = this.sheet.getBoundingClientRect();
    return { w: width, h: height };
  }

  /** @returns {Rect} */
  get inSight() {
    const { w, h } = this.size;
    return { ...this.corner, w: w / this.zoom, h: h / this.zoom };
  }

  /** @type {(spot: Spot) => Spot} */
  pixelOf({ x, y }) {
    return { x: (x - this.corner.x) * this.zoom, y: (y - this.corner.y) * this.zoom };
  }

  /** @type {(rect: Rect) => { x: number, y: number, width: number, height: number }} */
  frameOf(rect) {
    return { ...this.pixelOf(rect), width: rect.w * this.zoom, height: rect.h * this.zoom };
  }

  /** @type {(event: MouseEvent) => Spot} */
  spotOf({ clientX, clientY }) {
    const { left, top } = this.sheet.getBoundingClientRect();
    const { corner, zoom } = this;
    return { x: corner.x + (clientX - left) / zoom, y: corner.y + (clientY - top) / zoom };
  }

  /** @type {(from: Spot, to: Spot) => void} */
  pan(from, to) {
    this.corner = { x: this.corner.x + from.x - to.x, y: this.corner.y + from.y - to.y };
  }

  /** @type {(factor: number, fixed?: Spot) => void} */
  zoomBy(factor, fixed = centreOf(this.inSight)) {
    const { x, y } = this.pixelOf(fixed);
    this.zoom = clamp(this.zoom * factor, ...zooms);
    this.corner = { x: fixed.x - x / this.zoom, y: fixed.y - y / this.zoom };
  }

  /** @type {(rect: Rect, margin: number) => void} the margin is in pixels, above and below */
  fit(rect, margin) {
    const { w, h } = this.size;
    const margins = { w: Math.min(4 * margin, w / 4), h: 2 * margin };
    this.zoom = clamp(Math.min((w - margins.w) / rect.w, (h - margins.h) / rect.h), ...zooms);
    const { x, y } = centreOf(rect);
    this.corner = { x: x - w / 2 / this.zoom, y: y - h / 2 / this.zoom };
  }

  /**
   * The least of 1, 2, 5, 10 and so on, in metres, that is as long as this.
   * @param {number} pixels
   */
  roundLength(pixels) {
    const metres = pixels / this.zoom;
    const power = 10 ** Math.floor(Math.log10(metres));
    return power * ([1, 2, 5].find((factor) => factor * power >= metres) ?? 10);
  }
}
