"""Error rates.

`simulate` checks a call, and a `simulation` takes `turns` between its points: a `point` counts
frames, and `rare` samples errors that are too rare for that. `required` is the call `required_snr`.
`decoder` is the decoder as a value, and `decoding` the call `decode`. The rest are bounds.
"""
