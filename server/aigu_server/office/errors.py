"""Why a document is refused."""


class OfficeError(Exception):
    """A document cannot be read or written. The message names the file and the cause."""


class UnsupportedFormatError(OfficeError):
    """A file may be sound, but is in a format that Aigu cannot write."""


def damaged(name: str, cause: str) -> OfficeError:
    """Return the error for a file that breaks the rules of its format."""
    return OfficeError(f"{name} is damaged: {cause}")


def encrypted(name: str) -> OfficeError:
    """Return the error for a file that has a password."""
    return OfficeError(f"{name} is encrypted: save a copy without a password first")


def unsupported(name: str, kind: str, advice: str) -> UnsupportedFormatError:
    """Return the error for a format that is known by name only."""
    return UnsupportedFormatError(f"{name} is {kind}, which Aigu cannot read: {advice}")
