"""Between continuous and discrete time."""
