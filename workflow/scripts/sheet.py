"""The sample sheet: which genomes there are, and how large."""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

ID = r"[A-Za-z0-9][A-Za-z0-9._-]{0,127}"

# Also as pandas and spreadsheets write one: 4639675.0, 4.6E+06.
WHOLE_NUMBER = r"[0-9]{1,15}(\.0)?|[0-9](\.[0-9]+)?[eE]\+?[01]?[0-9]"

# The signatures of gzip, bzip2, xz, zstd, zip and 2bit, all of which hold about four bases in a byte.
PACKED = (
    b"\x1f\x8b",
    b"BZh",
    b"\xfd7zXZ",
    b"\x28\xb5\x2f\xfd",
    b"PK\x03\x04",
    b"\x43\x27\x41\x1a",
    b"\x1a\x41\x27\x43",
)


class SheetError(Exception):
    """The sheet cannot be used. The message names the line and the cause."""


@dataclass(frozen=True)
class Sample:
    genome: Path
    letters: int | None

    def estimate_letters(self) -> int:
        """The stated number of letters, or else an estimate from the file's size; 0 if it cannot be read."""
        if self.letters is not None:
            return self.letters
        try:
            with self.genome.open("rb") as file:
                return self.genome.stat().st_size * (4 if file.read(8).startswith(PACKED) else 1)
        except OSError:
            return 0


def read(path: Path) -> dict[str, Sample]:
    """The samples by id, in order. Every job reads the sheet, so this touches no genome."""
    rows = _rows(path)
    header = [cell.lower() for cell in rows[0][1]] if rows else []
    if header.count("sample") != 1 or header.count("genome") != 1:
        raise SheetError(f"{path}: the first line must name the columns sample and genome, once each")
    folder = path.absolute().parent
    samples: dict[str, Sample] = {}
    for line, cells in rows[1:]:
        row = dict(zip(header, cells, strict=False))
        name, genome, letters = (row.get(column, "") for column in ("sample", "genome", "letters"))
        place = f"{path}: line {line}"
        if any(cells[len(header) :]):
            raise SheetError(f"{place}: more cells than columns; put a path that holds the separator in quotes")
        if not re.fullmatch(ID, name):
            raise SheetError(f"{place}: the sample {name!r} is no index id; use letters, digits, '.', '_' and '-'")
        if name in samples:
            raise SheetError(f"{place}: the sample {name} is listed twice")
        if not genome:
            raise SheetError(f"{place}: the sample {name} has no genome")
        if letters and not re.fullmatch(WHOLE_NUMBER, letters):
            raise SheetError(f"{place}: letters is {letters!r}; give a whole number with no separators, or nothing")
        samples[name] = Sample(folder / Path(genome).expanduser(), int(float(letters)) if letters else None)
    if not samples:
        raise SheetError(f"{path}: the sheet lists no sample")
    return samples


def _rows(path: Path) -> list[tuple[int, list[str]]]:
    """The line number and the cells of each row that is not blank or a comment."""
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except OSError as error:
        raise SheetError(f"{path}: {error.strerror}; name the sample sheet with --config samples=FILE") from error
    except UnicodeError as error:
        raise SheetError(f"{path}: the sheet is not UTF-8 or UTF-16 text; save it as CSV UTF-8") from error
    lines = ["\n" if line.lstrip().startswith("#") else line for line in io.StringIO(text, newline=None)]
    header = next((line for line in lines if line.strip()), "")
    reader = csv.reader(lines, delimiter=max("\t,;", key=header.count), skipinitialspace=True, strict=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise SheetError(f"{path}: line {reader.line_num}: {error}; check its quotes") from error
    return [(line, cells) for line, cells in rows if any(cells)]
