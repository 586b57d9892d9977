"""Building blocks that know nothing of graphs: compiling, parallel loops, random numbers and bitmaps."""
