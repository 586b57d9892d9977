"""Arithmetic that users write over columns, such as `4 * log2(n)`. It is parsed, and never run as code."""

import ast
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from algorithms.recording.columns import OWN
from harness.store.schema import COLUMNS
from mis_support.errors import InputError, suggest_names

MOST_CHARACTERS = 400
_EXAMPLE = "4 * log2(n)"

COMPARISONS: dict[type, np.ufunc] = {
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}
_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_FUNCTIONS: dict[str, np.ufunc] = {
    "log2": np.log2,
    "log10": np.log10,
    "log": np.log,
    "ln": np.log,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "abs": np.absolute,
    "floor": np.floor,
    "ceil": np.ceil,
    "round": np.rint,
    "pow": np.power,
    "min": np.minimum,
    "max": np.maximum,
}
_CONSTANTS = {"pi": np.pi, "e": np.e}

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class _Operation:
    """A function with its arguments. Each argument is a number, a column's name, or another operation."""

    function: np.ufunc
    arguments: tuple["_Node", ...]


_Node = float | str | _Operation


class Expression:
    """A number, a column, or arithmetic over them. A comparison is 1 or 0, and `^` is a power.

    Attributes:
        text: The expression as it was written.
        names: The columns that it reads.

    Raises:
        InputError: If the text is anything else.

    >>> Expression("4 * log2(graph.n) + m^2").evaluate(pd.DataFrame({"graph.n": [8], "m": [3]})).tolist()
    [21.0]
    """

    def __init__(self, text: str | float) -> None:
        if isinstance(text, bool) or not isinstance(text, str | int | float):
            raise InputError(f"{text!r:.80} is not a number or an expression, such as {_EXAMPLE}")
        self.text = " ".join(str(text).split())
        if len(self.text) > MOST_CHARACTERS:
            raise InputError(f"an expression may have {MOST_CHARACTERS} characters, not {len(self.text):,}")
        self.names: list[str] = []
        try:
            syntax = ast.parse(self.text.replace("^", "**"), mode="eval")
            self._tree = self._read(syntax.body)
        except InputError:
            raise
        except (SyntaxError, ValueError, RecursionError, OverflowError):
            raise InputError(f"{self.text!r} is not an expression, such as {_EXAMPLE}") from None

    @classmethod
    def of_column(cls, name: str) -> "Expression":
        """Make the expression that is just this column, whatever characters its name has."""
        expression = cls(0)
        expression.text, expression.names, expression._tree = name, [name], name
        return expression

    def check(self, known_names: Collection[str]) -> None:
        """Raise `InputError` for an unknown column. What a rule records is not known before it has run."""
        for name in self.names:
            if name not in known_names and not name.startswith(OWN):
                advice = suggest_names(name, sorted(known_names), list_all=False)
                message = f"{name!r} is not a column"
                raise InputError(f"{message}: {advice}" if advice else message)

    def evaluate(self, table: pd.DataFrame) -> pd.Series:
        """Compute the value in each row of the table.

        The value is infinite after a division such as 1/0. It is NaN where the arithmetic is undefined, as
        0/0 is, and where a column is null, absent or not a number. `has_inputs` tells those two cases apart.
        """
        with np.errstate(all="ignore"):
            values = self.fold(float, lambda name: read_numbers(table, name), _apply)
        return pd.Series(values, table.index, dtype=float)

    def has_inputs(self, table: pd.DataFrame) -> pd.Series:
        """Tell in which rows every column that the expression reads has a number."""
        complete = np.ones(len(table), bool)
        for name in self.names:
            complete &= ~np.isnan(read_numbers(table, name))
        return pd.Series(complete, table.index)

    def fold(
        self,
        of_number: Callable[[float], _Result],
        of_column: Callable[[str], _Result],
        of_operation: Callable[[np.ufunc, list[_Result]], _Result],
    ) -> _Result:
        """Compute something about the expression from its leaves upward, such as its value or its range."""

        def visit(node: _Node) -> _Result:
            if isinstance(node, _Operation):
                return of_operation(node.function, list(map(visit, node.arguments)))
            return of_column(node) if isinstance(node, str) else of_number(node)

        return visit(self._tree)

    def _read(self, node: ast.expr) -> _Node:
        """Turn Python's syntax tree into ours, and refuse everything that is not arithmetic."""
        match node:
            case ast.Constant(int() | float() as number):
                return float(number)
            case ast.Name(name) if name in _CONSTANTS:
                return _CONSTANTS[name]
            case ast.Name() | ast.Attribute() if _is_dotted_name(ast.unparse(node)):
                column = ast.unparse(node)
                if column not in self.names:
                    self.names.append(column)
                return column
            case ast.UnaryOp(operator, operand) if type(operator) in _OPERATORS:
                return _Operation(_OPERATORS[type(operator)], (self._read(operand),))
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return _Operation(_OPERATORS[type(operator)], (self._read(left), self._read(right)))
            case ast.Compare(left, [comparison], [right]) if type(comparison) in COMPARISONS:
                return _Operation(COMPARISONS[type(comparison)], (self._read(left), self._read(right)))
            case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
                return _call(name, [self._read(argument) for argument in arguments])
        raise InputError(
            f"{ast.unparse(node)!r} is not arithmetic: use numbers, columns, + - * / ** < > =="
            f" and {', '.join(_FUNCTIONS)}"
        )


def _is_dotted_name(text: str) -> bool:
    return all(part.isidentifier() for part in text.split("."))


def _call(name: str, arguments: list[_Node]) -> _Node:
    function = _FUNCTIONS[name]
    if name in ("min", "max") and len(arguments) > 1:
        return reduce(lambda first, second: _Operation(function, (first, second)), arguments)
    if len(arguments) != function.nin:
        raise InputError(f"{name} takes {'one argument' if function.nin == 1 else 'two arguments'}")
    return _Operation(function, tuple(arguments))


def _apply(function: np.ufunc, arguments: list[Any]) -> Any:
    values = np.asarray(function(*arguments), float)
    # NumPy would turn a comparison with NaN into 0, and so hide that the value is undefined.
    for argument in arguments:
        values = np.where(np.isnan(argument), np.nan, values)
    return values


def read_numbers(table: pd.DataFrame, name: str) -> Any:
    """Read a column as an array of floats, with NaN wherever it is null, absent or not a number."""
    if name not in table:
        return np.full(len(table), np.nan)
    return pd.to_numeric(table[name], errors="coerce").to_numpy(float, na_value=np.nan)


def check_expression(
    text: Any, known_names: Collection[str], types: Mapping[str, str] | None = None
) -> Expression:
    """Parse an expression, and check that it reads only columns that exist and hold numbers.

    Args:
        text: The expression as the user wrote it.
        known_names: The config keys, and any further columns. The columns of every store are known anyway.
        types: The pandas types of further columns, by name.

    Raises:
        InputError: If the text is no expression, or reads a column that is unknown or holds text.

    >>> check_expression("3 * log2(graph.n)", ["graph.n"]).names
    ['graph.n']
    """
    types = {**COLUMNS["rounds"], **COLUMNS["runs"], **(types or {})}
    as_users_type_them = [name.replace(".params.", ".", 1) for name in known_names]
    expression = Expression(text)
    expression.check({*types, "depth", *known_names, *as_users_type_them})
    for name in expression.names:
        if types.get(name, "Float64") not in ("Int64", "Float64", "boolean"):
            raise InputError(f"{name} is text, not a number")
    return expression
