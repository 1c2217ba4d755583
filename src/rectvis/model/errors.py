"""The errors that bad input raises. `NotRepresentable` is beside `Verdict`, which it carries."""


class RectvisError(Exception):
    """The base of every error for bad input or usage."""


class InputError(RectvisError, ValueError):
    """A file or graph cannot be read. The message names the cause and the place."""


class OptionError(RectvisError, ValueError):
    """An option has no such value, or does not apply to this input."""


class LimitError(InputError):
    """The input is past one of the limits in docs/manual/limits.md."""


class TooTangledError(LimitError):
    """A drawing in layers is no start for this graph. `draw` then does without one."""
