"""Small helpers that `algorithms`, `generators` and `harness` all use. None of them is public.

They are a package of their own because importing anything from `algorithms` loads Numba, and a command must
be able to read its arguments and set its environment before that happens.
"""
