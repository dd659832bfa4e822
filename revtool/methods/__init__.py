"""The synthesis methods: one module or folder for each, with its kernels inside."""
