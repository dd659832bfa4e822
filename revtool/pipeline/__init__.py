"""The drivers, which set methods and passes to work and prove what comes of it."""
