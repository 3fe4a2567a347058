"""Release 0.1.0 did not know 5G's orders of sending, and placed such a matrix like any other.

Its checkpoints belong to that placement, and so do its commands that change a matrix's code.
"""

from .._codes.code import Code, code_from, structure_of
from .._codes.recipes.bit_input import checked_matrix
from .._codes.recipes.layout_choice import usual_placement
from .._codes.recipes.matrices import placement_recipe
from .._codes.recipes.placement import Matrix


def first_placed(code: Code) -> Code:
    """The same sent words, at the mother positions that 0.1.0 gave them."""
    recipe = structure_of(code).recipe
    arguments = recipe.arguments()
    if "generator" not in arguments or "positions" in arguments:
        return code
    matrix = Matrix(checked_matrix("G", arguments["generator"]), recipe.pattern)
    return code_from(placement_recipe(usual_placement(matrix), {}))
