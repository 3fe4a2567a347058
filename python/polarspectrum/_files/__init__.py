"""Reading other tools' files, saving codes and results, and formatting results."""
