"""Exact low-weight spectra of polar, PAC, CRC-aided and 5G NR codes."""
