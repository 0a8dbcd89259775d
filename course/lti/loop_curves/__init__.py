"""A loop's frequency response, and what it says of the closed loop."""
