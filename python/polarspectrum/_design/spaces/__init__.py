"""What may change in a code. A space proposes candidates, and builds them."""
