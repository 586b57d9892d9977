"""Follows the advice in a message, as a user would."""

import re

_ARGUMENT = r"(?:format|columns|header|skip)=\w+(?:,\w+)?"


def list_advice(message):
    """Give the arguments of `read` for each choice that the message offers."""
    choices = []
    for choice in re.findall(rf"(?<![.\w]){_ARGUMENT}(?: with {_ARGUMENT})*", message):
        arguments = dict(argument.split("=") for argument in choice.split(" with "))
        if "skip" in arguments:
            arguments["skip"] = int(arguments["skip"])
        if "header" in arguments:
            arguments["header"] = arguments["header"] == "true"
        choices.append(arguments)
    return choices
