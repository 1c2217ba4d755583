"""Arrays, kernels and threads. Nothing here knows about graphs."""
