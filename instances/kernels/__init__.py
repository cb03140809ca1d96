"""Parts of kernels that `models` and `heuristics` share, since neither may import the other."""
