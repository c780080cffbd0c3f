"""What LibreOffice loads. It puts `pythonpath`, which is beside this file, on Python's path."""

from typing import Any

import unohelper

from aigu_writer import entrances


def _register() -> Any:
    helper = unohelper.ImplementationHelper()
    helper.addImplementation(entrances.start, "org.aigu.Start", ("com.sun.star.task.Job",))
    helper.addImplementation(
        entrances.menu, "org.aigu.Menu", ("com.sun.star.frame.ProtocolHandler",)
    )
    return helper


g_ImplementationHelper = _register()
