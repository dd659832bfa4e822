"""The methods and passes that the options name: built in, from a plugin, or given in Python."""

from revtool.methods import bsssn
from revtool.methods.interface import Method
from revtool.methods.registry import METHODS
from revtool.model.options import ANY_FORM, AUTO, Callback, SynthOptions
from revtool.passes.interface import Pass
from revtool.passes.plugin import as_pass
from revtool.passes.registry import PASSES
from revtool.runtime import plugins


def own_method(options: SynthOptions) -> Callback | None:
    """The user's own, if that is what the options ask for."""
    if not isinstance(options.method, str):
        return options.method
    is_built_in = options.method == AUTO or any(x.name == options.method for x in METHODS)
    return None if is_built_in else plugins.find("methods", options.method, options.plugin)


def own_pass(name: str | Callback, options: SynthOptions) -> Callback | None:
    if not isinstance(name, str):
        return name
    return None if name in PASSES else plugins.find("passes", name, options.plugin)


def methods_for(options: SynthOptions) -> list[Method]:
    if options.bsssn != ANY_FORM:
        return [bsssn.with_choices(options.bsssn)]
    named = [each for each in METHODS if each.name == options.method]
    if any(each.improve for each in named):  # It needs the others' circuits as bounds.
        return [each for each in METHODS if each in named or not each.is_direct]
    return named or METHODS


def passes_for(options: SynthOptions) -> list[Pass]:
    """In the order in which they run."""
    return [
        as_pass(own, place) if (own := own_pass(name, options)) else PASSES[str(name)]
        for place, name in enumerate(PASSES if options.passes is None else options.passes)
    ]


def fingerprint(options: SynthOptions) -> str:
    """Of the user's own code, or nothing if none runs."""
    own = [own_method(options), *(own_pass(name, options) for name in options.passes or ())]
    return plugins.fingerprint(options.plugin, [each for each in own if each])
