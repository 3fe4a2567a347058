"""Pictures."""

from .._older.modules import __getattr__ as __getattr__  # pickles look for public names here
