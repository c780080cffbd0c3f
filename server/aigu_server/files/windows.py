"""The calls to Windows that Python lacks. Elsewhere this module is empty."""

import sys

if sys.platform == "win32":
    import ctypes
    import msvcrt
    import os
    from ctypes import wintypes
    from pathlib import Path

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.OpenProcess.restype = wintypes.HANDLE
    _QUERY_LIMITED_INFORMATION = 0x1000
    _IGNORE_MERGE_ERRORS = 2
    # With these the old file is gone already. Some drives do not have the call at all.
    _HALF_DONE, _UNSUPPORTED = (1176, 1177), (1, 50, 87)

    def replace_file(target: Path, draft: Path) -> None:
        """Like `os.replace`, but `target` keeps its access list, its attributes and its streams."""
        if _kernel.ReplaceFileW(str(target), str(draft), None, _IGNORE_MERGE_ERRORS, None, None):
            return
        code = ctypes.get_last_error()
        if code not in (*_HALF_DONE, *_UNSUPPORTED):
            raise ctypes.WinError(code)
        os.replace(draft, target)

    def console_code_page() -> int:
        """Return the code page in which `echo` writes to a pipe, or 0 with no console."""
        return int(_kernel.GetConsoleOutputCP())

    def is_console(descriptor: int) -> bool:
        """Tell a console from anything else. `isatty` also says yes of NUL."""
        handle = wintypes.HANDLE(msvcrt.get_osfhandle(descriptor))
        return bool(_kernel.GetConsoleMode(handle, ctypes.byref(wintypes.DWORD())))

    def maker_of_pipe(descriptor: int) -> str:
        """Return the lower-case name of the program that made a pipe, or "" for anything else."""
        pipe, maker = wintypes.HANDLE(msvcrt.get_osfhandle(descriptor)), wintypes.ULONG()
        if not _kernel.GetNamedPipeServerProcessId(pipe, ctypes.byref(maker)):
            return ""
        process = wintypes.HANDLE(_kernel.OpenProcess(_QUERY_LIMITED_INFORMATION, False, maker))
        if not process.value:
            return ""
        path = ctypes.create_unicode_buffer(1 << 15)
        length = wintypes.DWORD(len(path))
        _kernel.QueryFullProcessImageNameW(process, 0, path, ctypes.byref(length))
        _kernel.CloseHandle(process)
        return Path(path.value).name.lower()
