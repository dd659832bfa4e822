"""The public functions, and the few more that the command line needs.

Those that synthesize import the pipeline when they run, since it needs numpy and the quick
commands do not.
"""
