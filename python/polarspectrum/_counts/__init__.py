"""Exact counts of words: spectra, estimates of their time, and the words themselves."""
