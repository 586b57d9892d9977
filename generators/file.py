"""An instance that is read from a file."""

from dataclasses import dataclass

from algorithms.primitives.checks import check_choice
from generators.family import Family, Keys
from generators.files.io.sources import check_path
from generators.files.reading import LOOPS, Columns, check_overrides, read


@dataclass(frozen=True)
class Parameters(Keys):
    """The arguments of `read`, which explains them."""

    path: str | None
    format: str
    loops: str
    encoding: str | None
    columns: Columns | None
    header: bool | None
    skip: int | None
    where: str | None
    vertices: str | None

    def check(self) -> None:
        check_path(self.path)
        check_choice("loops", self.loops, LOOPS)
        check_overrides(
            self.format, self.encoding, self.columns, self.header, self.skip, self.where, self.vertices
        )


FAMILY = Family(read, Parameters)
