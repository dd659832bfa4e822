"""A bijection in place, at any width, as steps that each overwrite a value."""
