"""The check that a file can be written, made before hours of sampling and not after them."""

from __future__ import annotations

from ..formats._text import FilePath, as_path


def check_folder(path: FilePath) -> None:
    target = as_path(path)
    if not target.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: the folder {target.parent} does not exist")
    if target.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
