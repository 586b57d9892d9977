"""Pictures and animations of a run on a small instance, round by round."""

from harness.trace.animation import Animation
from harness.trace.picture import animate_trace, draw_trace

__all__ = ["Animation", "animate_trace", "draw_trace"]
