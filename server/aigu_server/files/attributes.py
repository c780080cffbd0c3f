"""Giving a new file the owner, the rights and the attributes of the one that it will replace."""

import errno
import os
import shutil
import sys
from pathlib import Path

# The system computes these from the contents, or takes them off a file that is written to.
_NOT_INHERITED = {"security.ima", "security.evm", "security.capability"}
_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4


def copy_attributes(original: Path, draft: Path) -> bool:
    """Tell whether `draft` could be given all of them. Windows does it as it replaces a file."""
    if sys.platform == "win32":
        return True
    wanted, found = original.stat(), draft.stat()
    try:
        if (wanted.st_uid, wanted.st_gid) != (found.st_uid, found.st_gid):
            os.chown(draft, wanted.st_uid, wanted.st_gid)
        _copy_extended(original, draft)
        # Last, as a new owner clears some bits. FAT has no modes to set, and gives equal ones.
        if draft.stat().st_mode != wanted.st_mode:
            shutil.copymode(original, draft)
    except OSError:
        return False
    return True


def _copy_extended(original: Path, draft: Path) -> None:
    """Copy the access control list and the extended attributes."""
    if sys.platform == "darwin":
        import ctypes

        system = ctypes.CDLL(None, use_errno=True)
        if system.copyfile(bytes(original), bytes(draft), None, _COPYFILE_ACL | _COPYFILE_XATTR):
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    elif sys.platform == "linux":
        wanted, found = _extended(original), _extended(draft)
        # A new file takes its folder's default list, which the original may not have.
        for name in found.keys() - wanted.keys():
            os.removexattr(draft, name)
        for name, value in wanted.items() - found.items():
            os.setxattr(draft, name, value)


if sys.platform == "linux":

    def _extended(path: Path) -> dict[str, bytes]:
        try:
            names = set(os.listxattr(path)) - _NOT_INHERITED
        except OSError as error:
            if error.errno not in (errno.ENOTSUP, errno.ENOSYS):
                raise
            return {}
        return {name: os.getxattr(path, name) for name in names}
