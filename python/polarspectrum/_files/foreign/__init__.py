"""Other tools' file formats, one a module."""
