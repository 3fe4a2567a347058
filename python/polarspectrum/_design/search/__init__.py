"""The one loop with its judge, and the final race in the simulator."""
