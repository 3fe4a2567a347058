"""Rare-event sampling. docs/rare-events.md has the method.

A `survey` draws an `outline` of a segment's curve, makes a `listing` of its light words, and cuts
its errors into parts by those and by `leads`. `runs` estimates one part, `tally` makes intervals of
the runs, and the `sampler` decides how many each part gets. It serves the `curve` of `simulate` and
the `crossing` of `required_snr`.
"""
