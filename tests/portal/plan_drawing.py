"""An architect's drawing of a small school, and the tracing of it."""

import struct
import tempfile
import zlib
from pathlib import Path

from plan_editor import PlanEditor

WIDTH, HEIGHT, PIXELS_A_METRE = 40, 22, 20
CLASSROOMS = [((4, 4), (13, 11)), ((13, 4), (22, 11)), ((22, 4), (30, 11))]
CORRIDOR = ((4, 11), (30, 14))
STAIRWELL = ((30, 11), (36, 14))
PUPILS = [24, 26, 20]


def drawing_png():
    columns = WIDTH * PIXELS_A_METRE
    rows = [bytearray(b"\xff" * columns) for _ in range(HEIGHT * PIXELS_A_METRE)]
    for corners in [*CLASSROOMS, CORRIDOR, STAIRWELL]:
        left, top, right, bottom = (metres * PIXELS_A_METRE for spot in corners for metres in spot)
        for y in range(top - 2, bottom + 2):
            is_wall = y < top + 2 or y >= bottom - 2
            for start, end in [(left, right)] if is_wall else [(left, left), (right, right)]:
                rows[y][start - 2:end + 2] = bytes(end - start + 4)

    def chunk(kind, content):
        checksum = struct.pack(">I", zlib.crc32(kind + content))
        return struct.pack(">I", len(content)) + kind + content + checksum

    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", columns, len(rows), 8, 0, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows)))
            + chunk(b"IEND", b""))


def upload_drawing(editor):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ground floor.png"
        path.write_bytes(drawing_png())
        editor.page.upload("Upload a drawing", path)
        editor.see(".plan-hint", "Set the scale")


def set_scale(editor, distance):
    """Clicks the ends of the building, which are 32 m apart, wherever the picture shows them."""
    stretch = float(editor.page.find(".plan-sheet image").get_attribute("width")) / WIDTH
    editor.click((4 * stretch, 14 * stretch), (36 * stretch, 14 * stretch))
    editor.answer(distance)


def draw_two_storey_school(page):
    """On the open editor of a new building. It ends with the plan saved, and nothing to check."""
    editor = PlanEditor(page)
    upload_drawing(editor)
    set_scale(editor, "32")
    page.choose("Snap", "Snap to 0.5 m")
    for corners, pupils in zip(CLASSROOMS, PUPILS):
        editor.add_room(*corners, pupils)
    editor.press("Corridor")
    editor.drag(*CORRIDOR)
    editor.press("Stairs")
    editor.drag(*STAIRWELL)
    editor.type("Flight width (m)", "1,35")
    editor.type("Length of walk (m)", "10.5")
    editor.press("Door")
    editor.type("Width of new doors (m)", "0.9")
    editor.click((6, 11), (15, 11), (24, 11), (30, 12.5))
    editor.type("Clear width (m)", "1.3")
    editor.add_exit((4, 12.5), "1.6")
    editor.add_exit((36, 12.5), "1.3")
    editor.press("Floor 2", "Copy the floor below")
    editor.save()
    return editor
