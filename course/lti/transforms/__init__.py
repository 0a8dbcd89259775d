"""The z-transform, its inverse, and difference equations in closed form."""
