"""Visiting every folder of a tree."""

from __future__ import annotations

import os
from collections.abc import Iterator

from qlang.runtime.modules import make_record
from qlang.runtime.objects.constructions import Contents, fill, maker
from qlang.runtime.objects.native import container_object
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.storage.files import reading
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value


@maker("folders of a walk")
def _folders(session: Session) -> Value:
    found: list[Value] = []
    return container_object(session, "Walk", Contents(lambda: found, found.extend), {}, "folders of a walk")


@builtin(
    'FileTools:-Walk("folder", traversal)',
    {'mkdir("a/b", recurse): [seq(r:-subdirs, r in FileTools:-Walk("a"))]': '[["b"], []]'},
)
def walk(session: Session, folder: Word, traversal: Word = "topdown", *, followlinks: bool = False) -> Value:
    """For a loop: one record with dir, subdirs and files for each folder, topdown or bottomup.

    The whole tree is read at once.
    """
    if traversal not in ("topdown", "bottomup"):
        raise QlangError("expected topdown or bottomup, but received %1", traversal)

    def records(name: str, ancestors: frozenset[str]) -> Iterator[Value]:
        with reading(session, name) as path, os.scandir(path) as entries:
            kinds = sorted((entry.name, entry.is_dir(follow_symlinks=followlinks)) for entry in entries)
        if (real := os.path.realpath(path)) in ancestors:
            raise QlangError("the link %1 leads back to a folder above it", name)
        subdirs, files = (List(entry for entry, is_dir in kinds if is_dir is wanted) for wanted in (True, False))
        own = [make_record(session, {"dir": name, "subdirs": subdirs, "files": files})]
        yield from own * (traversal == "topdown")
        for inner in subdirs.items:
            yield from records(os.path.join(name, inner), ancestors | {real})
        yield from own * (traversal == "bottomup")

    fill(folders := _folders(session), list(records(folder, frozenset())))
    return folders
