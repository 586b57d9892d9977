"""Keeps programs and pickles that were made with an earlier release working."""
