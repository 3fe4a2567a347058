"""A file is a list of parts. A reader takes one, and the others are accounted for."""
