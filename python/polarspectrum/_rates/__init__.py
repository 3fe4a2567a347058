"""Error rates.

`simulate` checks a call, `simulation` takes turns between its points, and a `point` counts frames.
`decoder` is the decoder as a value, and `decoding` the call `decode`.
"""
