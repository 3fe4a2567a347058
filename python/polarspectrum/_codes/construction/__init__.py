"""The ingredients of a polar code: orders of the bits, patterns and CRCs."""
