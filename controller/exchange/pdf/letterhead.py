"""The top of every page: the lab's logo and name, and what the page is."""

import io
from pathlib import Path

from reportlab.platypus import Flowable, Image

from controller.exchange.document import ExportError
from controller.exchange.logo import LogoError, read_logo
from controller.exchange.pdf import style
from controller.exchange.pdf.blocks import Blocks, grid
from controller.exchange.settings import ReportSettings
from controller.model.record import Identity
from phrases import say

_LOGO_BOX = (110, 36)
_TITLE_WIDTH = 215
_GAP = 10


class Letterhead:
    def __init__(self, settings: ReportSettings, lab: Identity, blocks: Blocks) -> None:
        self._setter = blocks.setter
        # The logo is today's, so it does not go beside a name that the lab had earlier.
        is_current = lab.lab_name == settings.lab_name
        logo = _logo(settings.logo) if settings.logo and is_current else None
        logo_width = logo.drawWidth + _GAP if logo else 0
        width = blocks.width - logo_width - _TITLE_WIDTH
        names = [
            self._setter.fitted(lab.lab_name, style.LAB_NAME, width, lines=4),
            self._setter.fitted(lab.lab_address, style.LABEL, width, lines=6),
        ]
        self._blank = not (logo or lab.lab_name or lab.lab_address)
        self._cells = [logo, names] if logo else [names]
        self._widths = [logo_width, width] if logo else [width]

    def over(self, title: str, subject: str) -> Flowable:
        cells, widths = self._cells, [*self._widths, _TITLE_WIDTH]
        looks = style.right(style.TITLE), style.right(style.VALUE)
        if self._blank:
            cells, widths, looks = [], [sum(widths)], (style.TITLE, style.VALUE)
        what = [
            self._setter.paragraph(title, looks[0]),
            self._setter.fitted(subject, looks[1], widths[-1], lines=3),
        ]
        return grid(
            [[*cells, what]],
            widths,
            ("VALIGN", (0, 0), (-1, 0), "MIDDLE"),
            ("BOTTOMPADDING", (0, 0), (-1, 0), 6),
            ("LINEBELOW", (0, 0), (-1, 0), 1.4, style.ACCENT),
        )


def _logo(path: Path) -> Image:
    try:
        upright = read_logo(path)
    except LogoError as error:
        message = say(
            "The logo {path} cannot be used ({cause}). Set report.logo to a PNG or JPEG.",
            path=path,
            cause=str(error),
        )
        raise ExportError("logo", message) from error
    copy = io.BytesIO()
    upright.save(copy, "PNG", compress_level=0)
    copy.seek(0)
    scale = min(_LOGO_BOX[0] / upright.width, _LOGO_BOX[1] / upright.height)
    return Image(copy, upright.width * scale, upright.height * scale)
