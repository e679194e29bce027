"""PNG, JPEG and SVG files as figures: vectors for PDF and HTML, pixels for Word."""

import base64
import io
import re
import struct
import tempfile
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from typing import Any
from urllib.parse import unquote

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown
from wgfsa.paper.figure import MM_PER_INCH, TALLEST_MM, TEXT_WIDTH_MM
from wgfsa.paper.history.provenance import PICTURE_SUFFIXES
from wgfsa.paper.running.commentary import Section

_DPI = 300
_UNSTATED_DPI = 72  # as R assumes
_MOST_BYTES = 30_000_000
_ACTIVE = {"script", "foreignobject", "iframe", "animate", "set", "handler", "listener"}
_WITHIN_THE_FILE = re.compile(r"\s*(#|data:image/(png|jpe?g)[;,])")
# A backslash could spell any of the others.
_STYLE_THAT_FETCHES = re.compile(
    r"url\((?!\s*['\"]?(#|data:font))|@import|image-set|\\", re.IGNORECASE
)
_FITTED = f"""
#set page(width: auto, height: auto, margin: 0pt)
#context {{
  let size = measure(image("picture.svg"))
  let scale = calc.min(1, {TEXT_WIDTH_MM}mm / size.width, {TALLEST_MM}mm / size.height)
  image("picture.svg", width: size.width * scale)
}}
"""


def pictures_in(
    sections: Sequence[Section], commentary: Path, parameter_file: Path | None, reading: Reading
) -> dict[str, dict[str, Any]]:
    """Each picture of a commentary, by the name that it gives the file."""
    base = project.base_of(parameter_file).resolve()
    folder = commentary.resolve().parent
    root = base if folder.is_relative_to(base) else project.base_of(commentary.resolve())
    pictures = {}
    for section in sections:
        for block in section.blocks(heading=True):
            if block["kind"] != "figure":
                continue
            try:
                path = _within(root, folder, block["file"])
                pictures[block["file"]] = read_picture(path, reading)
            except InputError as error:
                reading.faults.append(f"{shown(commentary)}, line {block['line']}: {error}")
    return pictures


def read_picture(path: Path, reading: Reading) -> dict[str, Any]:
    """The picture as a notebook stores a figure, at its own size or as large as a page allows."""
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{shown(path)} is not a PNG, JPEG or SVG file. Save it as one of them.")
    convert = _from_vectors if path.suffix.lower() == ".svg" else _from_pixels
    svg, png, width_mm = convert(reading.content(path, _MOST_BYTES), shown(path))
    return {"svg": svg, "png": _encoded(png), "width_mm": round(width_mm, 1)}


def _within(root: Path, folder: Path, name: str) -> Path:
    relative = unquote(name).replace("\\", "/")
    # Judged as text first, since on Windows even resolving a path can reach another computer.
    if not (PureWindowsPath(relative).anchor or re.search("[:\0]", relative)):
        path = (folder / relative).resolve()
        if path.is_relative_to(root):
            return path
    raise InputError(
        f"the picture '{name}' must be in the project's folder, and named by its path from the "
        "commentary. Copy it beside the commentary, and give its name alone."
    )


def _from_pixels(content: bytes, name: str) -> tuple[str, bytes, float]:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as opened:
            form = "PNG" if opened.format == "PNG" else "JPEG"
            dpi = float(opened.info.get("dpi", [0])[0]) or _UNSTATED_DPI
            upright = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(f"{name} is damaged, or too large to read. Save it again.") from None
    # Only the pixels are copied, so a photograph does not say where it was taken.
    picture = Image.new("RGB", upright.size, "white")
    picture.paste(upright, mask=upright)
    shape = picture.width / picture.height
    width_mm = min(picture.width / dpi * MM_PER_INCH, TEXT_WIDTH_MM, TALLEST_MM * shape)
    picture.thumbnail((max(round(width_mm / MM_PER_INCH * _DPI), 1), picture.height))
    saved = {kind: io.BytesIO() for kind in ("PNG", form)}
    for kind, file in saved.items():
        picture.save(file, kind, quality=92)
    size = f'width="{picture.width}" height="{picture.height}"'
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'{size} viewBox="0 0 {picture.width} {picture.height}"><image {size} '
        f'xlink:href="data:image/{form.lower()};base64,{_encoded(saved[form].getvalue())}"/></svg>'
    )
    return svg, saved["PNG"].getvalue(), width_mm


def _from_vectors(content: bytes, name: str) -> tuple[str, bytes, float]:
    import matplotlib
    import typst

    svg = _harmless(content, name)
    # Typst can read nothing outside this folder. Its fonts are those that the PDF will have.
    with tempfile.TemporaryDirectory(prefix="wgfsa-") as temporary:
        folder, fonts = Path(temporary), Path(matplotlib.get_data_path()) / "fonts" / "ttf"
        (folder / "DejaVuSans.ttf").write_bytes((fonts / "DejaVuSans.ttf").read_bytes())
        (folder / "picture.svg").write_text(svg, encoding="utf-8")
        (folder / "page.typ").write_text(_FITTED, encoding="utf-8")
        try:
            compiler = typst.Compiler(
                folder / "page.typ", root=folder, font_paths=[folder], ignore_system_fonts=True
            )
            png = compiler.compile(format="png", ppi=_DPI)
        except (typst.TypstError, RuntimeError) as error:
            raise InputError(f"{name} cannot be drawn ({error}). Save it as a PNG.") from None
    assert isinstance(png, bytes)
    (pixels,) = struct.unpack(">I", png[16:20])
    return svg, png, min(pixels / _DPI * MM_PER_INCH, TEXT_WIDTH_MM)


def _harmless(content: bytes, name: str) -> str:
    """The SVG, unless it could run something or bring in another file."""
    from lxml import etree

    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_pis=True, remove_comments=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"{name} is not valid SVG ({error.msg}). Save it again.") from None
    for element in root.iter():
        if not isinstance(element.tag, str) or _reaches_out(element):
            raise InputError(
                f"{name} has a script, or refers to another file, on line {element.sourceline}. "
                "Save it as plain SVG with everything embedded, or as a PNG."
            )
    return etree.tostring(root, encoding="unicode")


def _reaches_out(element: Any) -> bool:
    namespace, _, tag = element.tag.lower().rpartition("}")
    if tag in _ACTIVE or "xhtml" in namespace:
        return True
    styles = ["".join(element.itertext())] if tag == "style" else []
    for key, value in element.attrib.items():
        attribute = key.rpartition("}")[2].lower()
        if attribute in ("href", "src", "base") and not _WITHIN_THE_FILE.match(value):
            return True
        if key.lower().startswith("on"):
            return True
        if not key.startswith("{"):
            styles.append(value)
    return any(map(_STYLE_THAT_FETCHES.search, styles))


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")
