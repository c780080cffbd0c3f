"""The way to LibreOffice's objects, and from its events to Python's functions."""

from __future__ import annotations

import contextlib
import sys
import traceback
from functools import lru_cache
from types import SimpleNamespace
from typing import Any, Callable

import uno

Uno = Any
"""An object of LibreOffice's."""

UnoError: type[Exception] = uno.getClass("com.sun.star.uno.Exception")


def service(name: str) -> Uno:
    """Create a service, such as "awt.AsyncCallback"."""
    context = uno.getComponentContext()
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)


def struct(name: str, **fields: object) -> Uno:
    """Create a structure, such as "beans.PropertyValue"."""
    made = uno.createUnoStruct(f"com.sun.star.{name}")
    for field, value in fields.items():
        setattr(made, field, value)
    return made


def implement(*interfaces: str, **methods: Callable[..., object]) -> Uno:
    """Return an object that LibreOffice can call. The methods that are not given do nothing."""
    names = (*interfaces, "lang.XTypeProvider")
    types = tuple(uno.getTypeByName(f"com.sun.star.{name}") for name in names)
    own = {"getTypes": lambda: types, "getImplementationId": lambda: uno.ByteSequence(b"")}
    idle = {method: _nothing for name in interfaces for method in _methods_of(name)}
    given = {name: guarded(method) for name, method in methods.items()}
    return SimpleNamespace(**{**idle, **given, **own})


def guarded(function: Callable[..., object]) -> Callable[..., object]:
    """Keep a function's errors from LibreOffice, where one may end the program."""

    def call(*arguments: object) -> object:
        try:
            return function(*arguments)
        except Exception as error:
            # The error's own message may quote the user's text. On Windows there is no stderr.
            where = "".join(traceback.format_tb(error.__traceback__))
            with contextlib.suppress(AttributeError, OSError, ValueError):
                sys.stderr.write(f"Aigu failed with {type(error).__name__}:\n{where}")
                sys.stderr.flush()
            return False

    return call


def _nothing(*_: object) -> bool:
    return False


@lru_cache(maxsize=None)
def _methods_of(interface: str) -> list[str]:
    reflection = service("reflection.CoreReflection")
    methods = reflection.forName(f"com.sun.star.{interface}").getMethods()
    return [method.getName() for method in methods]
