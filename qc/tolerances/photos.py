"""Telling a photo or a PDF from anything else, and making a photo small."""

from io import BytesIO

from core.errors import BadInput
from core.ledger.attachments import LARGEST_DOCUMENT, Upload

MOST_PIXELS = 60_000_000
MOST_PER_DEFECT = 12
_FORMATS = ("JPEG", "PNG", "WEBP")


def content_type(upload: Upload, field: str) -> str:
    """From what the file holds, never from its name. An image must decode to its end."""
    from PIL import Image

    content = upload.content
    if len(content) > LARGEST_DOCUMENT:
        raise BadInput(f"The file is larger than the limit of {LARGEST_DOCUMENT >> 20} MB.", field=field)
    if content.startswith(b"%PDF-") and b"%%EOF" in content:
        return "application/pdf"
    if content[4:8] == b"ftyp" and content[8:12] in (b"heic", b"heix", b"mif1"):
        raise BadInput("This is a HEIC photo, which most browsers cannot show. Save it as JPEG.", field=field)
    try:
        with Image.open(BytesIO(content), formats=_FORMATS) as image:
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            # A camera's JPEG with a second picture inside is opened as MPO.
            kind = "jpeg" if image.format == "MPO" else str(image.format).lower()
            image.draft(None, (64, 64))
            image.load()
    except Image.DecompressionBombError:
        raise BadInput(f"The image has more than {MOST_PIXELS // 10**6} million pixels.", field=field) from None
    except (OSError, ValueError, SyntaxError):
        raise BadInput("This is not a whole JPEG, PNG or WebP image, nor a PDF.", field=field) from None
    return f"image/{kind}"


def named(upload: Upload, kind: str) -> Upload:
    """With the ending of what it is, so that once downloaded it opens as that and as nothing else."""
    ending = kind.rpartition("/")[2].replace("jpeg", "jpg")
    return Upload(f"{upload.name.rsplit('.', 1)[0]}.{ending}", upload.content)


def thumbnail(content: bytes, side: int = 480) -> bytes:
    """A JPEG, turned the way that the camera was held."""
    from PIL import Image, ImageOps

    small = BytesIO()
    with Image.open(BytesIO(content), formats=_FORMATS) as image:
        image.draft(None, (side, side))
        upright = ImageOps.exif_transpose(image).convert("RGB")
    upright.thumbnail((side, side))
    upright.save(small, "JPEG", quality=80)
    return small.getvalue()
