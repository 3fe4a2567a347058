"""What every layer uses: checks of arguments, tables, and safe writing."""
