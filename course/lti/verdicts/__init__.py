"""Whether a system is stable, and for which gains."""
