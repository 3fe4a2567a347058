"""Rare-event sampling. docs/rare-events.md has the method.

A `survey` cuts a segment's errors into parts, `runs` estimates one part, `tally` makes intervals of
the runs, and the `sampler` decides how many each part gets.
"""
