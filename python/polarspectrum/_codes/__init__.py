"""Codes: from constructions, patterns, CRCs and matrices to the one form that the core knows."""
