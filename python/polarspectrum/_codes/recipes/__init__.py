"""From each way of describing a code to a `Recipe`."""
