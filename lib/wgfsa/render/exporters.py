"""`jupyter nbconvert --to wgfsa-html`, `wgfsa-pdf` and `wgfsa-docx`."""

from pathlib import Path
from typing import Any

from nbconvert.exporters import Exporter
from nbconvert.utils.exceptions import ConversionException
from nbformat import NotebookNode
from traitlets import default

from wgfsa.errors import InputError
from wgfsa.paper.assembly.parts import Document


class NotAPaperError(InputError, ConversionException):
    """An input error that nbconvert reports as a failed conversion."""


def template_of(record: dict[str, Any], folder: Path) -> Path | None:
    """The Word template of the paper in a saved notebook, which lies in `folder`."""
    if not (name := record["parameters"].get("word_template")):
        return None
    places = (up / name for up in (folder, *folder.parents, Path.cwd(), *Path.cwd().parents))
    if template := next((place for place in places if place.is_file()), None):
        return template
    raise InputError(
        f"The paper's word_template, {name}, was not found. Run this in the folder that holds it."
    )


class _PaperExporter(Exporter):
    extension = ""
    word_template: Path | None = None

    @default("file_extension")
    def _file_extension_default(self) -> str:
        return self.extension

    def from_notebook_node(
        self, nb: NotebookNode, resources: Any = None, **options: Any
    ) -> tuple[Any, dict[str, Any]]:
        """Render a notebook. `document=` and `template=` save reading it again for each format."""
        # Jupyter imports every exporter at start-up, so the heavy imports wait until here.
        from wgfsa.render.notebook import read_paper

        self.word_template = options.pop("template", None)
        try:
            if (document := options.pop("document", None)) is None:
                nb, resources = super().from_notebook_node(nb, resources, **options)
                finished = read_paper(nb)
                document = finished.document
                if self.extension == ".docx":
                    folder = Path(resources["metadata"].get("path") or ".").resolve()
                    self.word_template = template_of(finished.record, folder)
            return self.render(document), self._init_resources(resources)
        except InputError as error:
            raise NotAPaperError(str(error)) from None

    def render(self, document: Document) -> str | bytes:
        raise NotImplementedError


class HtmlExporter(_PaperExporter):
    extension = ".html"
    output_mimetype = "text/html"
    export_from_notebook = "WG-FSA paper (HTML)"

    def render(self, document: Document) -> str:
        from wgfsa.render.html import to_page

        return to_page(document)


class PdfExporter(_PaperExporter):
    extension = ".pdf"
    output_mimetype = "application/pdf"
    export_from_notebook = "WG-FSA paper (PDF)"

    def render(self, document: Document) -> bytes:
        from wgfsa.render.pdf import to_pdf

        return to_pdf(document)


class DocxExporter(_PaperExporter):
    extension = ".docx"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
    export_from_notebook = "WG-FSA paper (Word)"

    def render(self, document: Document) -> bytes:
        from wgfsa.render.word import to_docx

        return to_docx(document, self.word_template)


EXPORTERS = {"html": HtmlExporter, "pdf": PdfExporter, "docx": DocxExporter}
