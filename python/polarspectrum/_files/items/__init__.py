"""A file is a list of items. A reader takes one, and the others are accounted for."""
