"""The lab's logo, upright and no larger than a report needs."""

from pathlib import Path
from typing import IO

from PIL import Image, ImageOps

PIXELS = (1200, 400)  # Sharp in print, and small in the file.
MOST_PIXELS = 25_000_000


class LogoError(Exception):
    """Its text is the cause."""


def read_logo(source: Path | IO[bytes]) -> Image.Image:
    try:
        with Image.open(source, formats=("PNG", "JPEG")) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                raise ValueError("it has over 25 million pixels")
            upright = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise LogoError(getattr(error, "strerror", None) or error) from error
    upright.thumbnail(PIXELS)
    return upright
