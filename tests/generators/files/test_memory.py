"""A loop over large files must not depend on the garbage collector, which counts objects and not bytes."""

import gc
import weakref
from contextlib import suppress

from generators import read
from generators.files import FileError
from generators.files.text.document import Document
from tests.generators.files.fuzzing import seeds


def test_a_files_text_is_freed_when_it_has_been_read(tmp_path, monkeypatch):
    opened, open_document = [], Document.open

    def watched(*arguments):
        opened.append(weakref.ref(document := open_document(*arguments)))
        return document

    monkeypatch.setattr(Document, "open", watched)
    kept = []
    for data in seeds(tmp_path):
        (path := tmp_path / "a").write_bytes(data)
        with suppress(FileError):
            read(path)  # compiling leaves cycles of its own
            gc.disable()
            try:
                read(path)
                kept += [data[:40]] * (opened[-1]() is not None)
            finally:
                gc.enable()
    assert len(opened) > 50
    assert kept == []
