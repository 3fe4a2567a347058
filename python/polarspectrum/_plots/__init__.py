"""Pictures."""

# Pickles of release 0.1.0 look for these here.
from .spectra import plot_bounds as plot_bounds
from .spectra import plot_spectra as plot_spectra
