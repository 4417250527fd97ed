// The pictures that floors are traced over: their files and their scale.

import { fileAddress, putFile } from "../common/api.js";
import { announce, choice, field } from "../common/controls.js";
import { html } from "../common/dom.js";
import { ask } from "./dialog.js";
import { stretchFloor } from "./floor_edits.js";
import { rounded } from "./geometry.js";
import { inMetres, typedLength } from "./numbers.js";
import { store } from "./saving.js";
import { isStairs, roomsOn } from "./spaces.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {{ address: string, heightToWidth: number }} Picture */

const pictureEndings = ["png", "jpg", "jpeg", "gif", "webp", "svg"];
/** In metres, only to show a drawing until it has a scale. */
const unscaledWidth = 50;

/** @type {(name: string, address: string) => Promise<Picture>} */
async function decoded(name, address) {
  const image = Object.assign(new Image(), { src: address });
  await image.decode().catch(() => {
    throw new Error(`“${name}” cannot be read as a picture. Save it again as PNG or JPEG.`);
  });
  return { address, heightToWidth: image.naturalHeight / image.naturalWidth || 1 };
}

export class Drawings {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    /** @type {Map<string | null, Picture>} by the name of the file */
    this.pictures = new Map();
  }

  /** A drawing that is missing or damaged is left out. */
  async load() {
    const { plan, stored } = this.editor;
    await Promise.allSettled(
      plan.floors.map(async ({ drawing }) => {
        if (drawing !== null && stored.files.some(({ name }) => name === drawing))
          this.pictures.set(drawing, await decoded(drawing, fileAddress(stored, drawing)));
      }),
    );
  }

  /** @type {(floor: Floor) => { address: string, rect: Rect } | null} */
  of({ drawing, drawingWidth, corner }) {
    const picture = this.pictures.get(drawing);
    if (picture === undefined) return null;
    const w = drawingWidth ?? unscaledWidth;
    return { address: picture.address, rect: { ...corner, w, h: w * picture.heightToWidth } };
  }

  /**
   * It takes a name that no file has, so that it replaces no other floor's drawing.
   * @param {File} file
   */
  async upload(file) {
    const { editor } = this;
    const { floorId } = editor;
    const ending = file.name.slice(file.name.lastIndexOf(".") + 1).toLowerCase();
    if (!pictureEndings.includes(ending)) {
      throw new Error(
        `“${file.name}” is not a picture. The editor takes PNG, JPEG, GIF, WebP ` +
          "and SVG. For a PDF or DWG, export the floor as a picture, or take a screenshot of it.",
      );
    }
    const picture = await decoded(file.name, URL.createObjectURL(file));
    const stem =
      file.name
        .slice(0, -ending.length - 1)
        .match(/[A-Za-z0-9]+/g)
        ?.join("-")
        .slice(0, 40) ?? "drawing";
    let drawing = `${stem}.${ending}`;
    await store(editor, (stored) => {
      const taken = stored.files.map(({ name }) => name.toLowerCase());
      for (let copy = 2; taken.includes(drawing.toLowerCase()); ++copy)
        drawing = `${stem}-${copy}.${ending}`;
      return putFile(stored, drawing, file);
    });
    this.pictures.set(drawing, picture);
    editor.choose({ floorId, selectedId: 0, tool: "scale" });
    editor.change((_, floor) =>
      Object.assign(floor, { drawing, drawingWidth: null, corner: { x: 0, y: 0 } }),
    );
  }

  /**
   * Asks how long a line on the drawing really is, and scales the drawing to that.
   * @param {number | null} drawn its length as the drawing is shown; null for the whole width
   * @returns {Promise<boolean>} whether the scale was set
   */
  async askScale(drawn) {
    const { editor } = this;
    const { drawingWidth } = editor.floor;
    const width = drawingWidth ?? unscaledWidth;
    const hasRooms = !roomsOn(editor.plan, editor.floor).every(isStairs);
    const input = html("input", { name: "distance", inputmode: "decimal", autocomplete: "off" });
    const rooms = choice(
      [
        ["stretch", "Stretch with the drawing, so their sizes change"],
        ["keep", "Keep their sizes and places"],
      ],
      drawingWidth === null ? "keep" : "stretch",
    );
    const accept = () => {
      const factor = typedLength(input.value, [0.1, 10000]) / (drawn ?? width);
      if (width * factor < 1 || width * factor > 10000)
        throw new Error(`The whole drawing would be ${inMetres(width * factor)} wide. Check it.`);
      const stretches = hasRooms && rooms.value === "stretch";
      editor.change((plan, floor) => {
        floor.drawingWidth = rounded(width * factor);
        if (stretches) stretchFloor(plan, floor, factor);
      });
      const hasOthers = editor.plan.rooms.some((room) => room.floor !== editor.floor);
      editor.choose({ tool: hasOthers && !hasRooms ? "align" : "room" });
      announce(
        `The scale is set: the whole drawing is ${(width * factor).toFixed(1)} m wide.` +
          (stretches ? ` This floor’s rooms are ${factor.toFixed(3)} times as long and wide.` : ""),
      );
    };
    return ask(
      "Set the scale",
      [
        field(
          `${drawn === null ? "Width of the whole picture" : "Distance between the two points"}` +
            ", in the real building (m)",
          input,
          drawingWidth === null ? undefined : `By the present scale, ${inMetres(drawn ?? width)}.`,
        ),
        hasRooms &&
          field(
            "The rooms already on this floor",
            rooms,
            "Doors and flights of stairs keep their widths. Rooms on other floors do not change.",
          ),
      ],
      { yes: "Set the scale", accept },
    );
  }
}
