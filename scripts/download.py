#!/usr/bin/env python3
"""Download the public benchmark instances, and check their SHA-256.

    scripts/download.py mona-lisa100k             as mona-lisa100k.tsp, in the present folder
    scripts/download.py DATA                      everything, about 36 MB
    scripts/download.py DATA art pr2392           a set and an instance
    scripts/download.py DATA --mirror FOLDER      from local copies, without the network

Names may be in any letter case. If all words name instances, each goes into the present folder
under its name in lower case, and replaces no file. Otherwise the first word is a folder, as is one
that exists as a folder or is written like ./pr2392.

DATA also gets the best-known.tsv that table.py and compare.py read. The set tsplib includes its
published optimal tours, such as pr2392.opt.tour. A file that is already there and sound is kept.
The sets, their authors, and the original publishers' addresses:

    tsplib, atsp   TSPLIB, by G. Reinelt     http://comopt.ifi.uni-heidelberg.de/software/TSPLIB95/
    art            TSP Art, by R. Bosch      https://www.math.uwaterloo.ca/tsp/data/
    national       by W. Cook                https://www.math.uwaterloo.ca/tsp/world/
    vlsi           by A. Rohe                https://www.math.uwaterloo.ca/tsp/vlsi/
    dimacs         DIMACS TSP Challenge, by D. Johnson and L. McGeoch; made here from its seeds

The publisher is tried first. The addresses at raw.githubusercontent.com are other people's copies,
and serve when that fails. Copies differ in titles and line ends, so the hash leaves out the NAME,
COMMENT and EOF lines, colons and the kind of white space. instances.tsv lists every address.
"""

import gzip
import hashlib
import http.client
import io
import re
import sys
import urllib.request
import zlib
from pathlib import Path
from typing import NamedTuple

import common
import dimacs

MANIFEST = Path(__file__).resolve().with_name("instances.tsv")
ENTRY = re.compile(
    r"(\w+/\w[\w.-]*\.(?:a?tsp|tour))\t([1-9]\d*)\t([^\t]+)\t([0-9a-f]{64})\t([^\t]+)"
)

# The address of an instance that dimacs.py makes.
GENERATED = "generated"

# Far above any instance, so that a wrong address cannot fill the memory.
MAX_BYTES = 100_000_000
TIMEOUT_SECONDS = 30


class Entry(NamedTuple):
    file: Path
    length: int
    status: str
    sha256: str
    addresses: list[str]


def read_manifest(path: Path) -> list[Entry]:
    entries = []
    for number, line in enumerate(path.read_text(errors="replace").splitlines()[1:], start=2):
        if not (match := ENTRY.fullmatch(line)):
            sys.exit(f"{path}:{number}: expected SET/FILE, length, status, SHA-256 and addresses")
        file, length, status, sha256, addresses = match.groups()
        entries.append(Entry(Path(file), int(length), status, sha256, addresses.split()))
    return entries


def digest(content: bytes) -> str:
    """The SHA-256 of the words that define the instance."""
    content = re.sub(rb"(?m)^[ \t]*(NAME|COMMENT|EOF)\b.*", b"", content)
    return hashlib.sha256(b" ".join(content.replace(b":", b" ").split())).hexdigest()


def fetch(entry: Entry, address: str) -> bytes:
    if address == GENERATED:
        return dimacs.generate(entry.file.stem)
    with urllib.request.urlopen(address, timeout=TIMEOUT_SECONDS) as response:
        content: bytes = response.read(MAX_BYTES)
    if content.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES)
    return content


def install(entry: Entry, target: Path, mirror: Path | None, *, replace: bool) -> str:
    """Put a sound file in place and say where it came from, or raise LookupError."""
    if target.is_file() and digest(target.read_bytes()) == entry.sha256:
        return "already there"
    if target.exists() and not replace:
        raise LookupError("something else has this name; move it away first")
    addresses = entry.addresses
    if mirror and addresses != [GENERATED]:
        copies = [*mirror.rglob(entry.file.name), *mirror.rglob(f"{entry.file.name}.gz")]
        addresses = [copy.resolve().as_uri() for copy in copies]
    faults = []
    for address in addresses:
        try:
            content = fetch(entry, address)
        except (OSError, EOFError, ValueError, zlib.error, http.client.HTTPException) as error:
            faults.append(f"{address}: {error}")
            continue
        if (found := digest(content)) == entry.sha256:
            common.write_whole(target, content)
            return address
        faults.append(f"{address}: the SHA-256 is {found}, not {entry.sha256}")
    raise LookupError("; ".join(faults) or f"not found in {mirror}")


def write_best_known(path: Path, entries: list[Entry]) -> None:
    """Rows that the user has added for other instances stay."""
    instances = [entry for entry in entries if entry.file.suffix != ".tour"]
    names = {entry.file.stem for entry in instances}
    old = path.read_text(errors="replace").splitlines()[1:] if path.exists() else []
    lines = ["name\tlength\tstatus"]
    lines += [f"{entry.file.stem}\t{entry.length}\t{entry.status}" for entry in instances]
    lines += [line for line in old if line.strip() and line.split()[0] not in names]
    common.write_whole(path, "\n".join([*lines, ""]).encode())


def names_of(entry: Entry) -> set[str]:
    """The words that name this one instance, in lower case."""
    return {entry.file.stem.lower(), entry.file.name.lower()}


def are_instances(words: list[str], entries: list[Entry]) -> bool:
    """Whether the words name as many instances, so that the first of them is no folder."""
    wanted = {word.lower() for word in words}
    found = [entry for entry in entries if names_of(entry) & wanted]
    return len(found) == len(words) and not Path(words[0]).is_dir()


def main() -> None:
    parser = common.new_parser(__doc__)
    parser.add_argument("data", help="the folder to fill, or an instance for the present folder")
    parser.add_argument("names", nargs="*", default=[], help="sets or instances [default: all]")
    parser.add_argument("--mirror", type=Path, help="search this folder for the files, or FILE.gz")
    parser.add_argument("--manifest", type=Path, default=MANIFEST, help="another instances.tsv")
    args = parser.parse_intermixed_args()
    if args.mirror and not args.mirror.is_dir():
        parser.error(f"--mirror: {args.mirror} is not a folder")

    entries = read_manifest(args.manifest)
    has_folder = not are_instances([args.data, *args.names], entries)
    words = args.names if has_folder else [args.data, *args.names]
    named = [(entry, names_of(entry) | {entry.file.parent.name.lower()}) for entry in entries]
    if unknown := {word for word in words if all(word.lower() not in names for _, names in named)}:
        parser.error(f"{args.manifest} has no set or instance named {', '.join(sorted(unknown))}")
    wanted = {word.lower() for word in words}
    chosen = [entry for entry, names in named if not wanted or names & wanted]

    folder = Path(args.data if has_folder else ".")
    if has_folder:
        write_best_known(folder / common.BEST_KNOWN, entries)
    failures = 0
    for entry in chosen:
        file = entry.file if has_folder else Path(entry.file.name.lower())
        try:
            source = install(entry, folder / file, args.mirror, replace=has_folder)
            print(f"{file}: {source}", flush=True)
        except LookupError as error:
            print(f"{file}: {error}", file=sys.stderr)
            failures += 1
    if failures:
        sys.exit(f"{failures} of {len(chosen)} files failed")


if __name__ == "__main__":
    common.run_script(main)
