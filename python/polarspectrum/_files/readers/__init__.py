"""Index sets, reliability orders and matrices, from a file in any format that holds one."""
