"""`polarspectrum reliability-order`."""

import click

from ..groups import command
from ..options.code import order_options
from ..options.output import Output


@command(
    "reliability-order --mother-length 1024 --construction pw --output order.txt",
    "reliability-order --mother-length 64 --construction ga --design-esn0-db 0",
    name="reliability-order",
)
@click.option("-o", "--output", metavar="FILE", default="-", help="Default: standard output.")
@order_options
def reliability_order(output: str, order: list[int]) -> object:
    """Its indices count from 0, as --reliability and --sequence read them. By default --length is
    the mother length, and --dimension is half of that.
    """
    Output(output, "table").write(" ".join(map(str, order)) + "\n")
    return {"order": order}
