"""What a candidate is worth: its exact counts, or the model of a list decoder."""
